// Runs one of the project's TypeScript scripts, after installing the dependencies if they are not
// the ones in the lock file. It is plain JavaScript because in a fresh clone nothing else can run.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';

const stampFile = 'node_modules/.lock-file-hash';
const stamp = createHash('sha256').update(fs.readFileSync('package-lock.json')).digest('hex');

if (!fs.existsSync(stampFile) || fs.readFileSync(stampFile, 'utf8') !== stamp) {
  // All on stderr, as scripts read what `npm pack` prints.
  console.error('Installing dependencies…');
  // npm sets this for its scripts. Running it through Node needs no shell on Windows.
  const npm = process.env.npm_execpath;
  const [command, ...args] = npm ? [process.execPath, npm] : ['npm'];
  const options = ['ci', '--include=dev', '--ignore-scripts', '--loglevel=error'];
  // The npm that runs this script passes its own options on, which are not meant for these.
  options.push('--global=false', '--location=project', '--prefix=.', '--dry-run=false');
  const { status } = spawnSync(command, [...args, ...options], { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(1);
  fs.writeFileSync(stampFile, stamp);
}

await import('tsx');
const [script] = process.argv.splice(2, 1);
await import(pathToFileURL(script).href);
