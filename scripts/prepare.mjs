// npm's `prepare`, which builds what `npm pack` packs and what an install from a git URL installs.
import fs from 'node:fs';
import path from 'node:path';

const { env } = process;
const isGlobal = env.npm_config_global === 'true' || env.npm_config_location === 'global';
const isPacking = ['pack', 'publish'].includes(env.npm_command);
const isHere = (folder) =>
  fs.existsSync(folder) && fs.realpathSync(folder) === fs.realpathSync('.');

/**
 * To prepare a git URL, npm runs a second npm in a temporary clone. Under `--global` that one links
 * the clone into the global folder, so the package would be unpacked into the clone and deleted with it.
 */
function unlinkClone() {
  const library = process.platform === 'win32' ? '' : 'lib';
  const installed = path.join(env.npm_config_global_prefix, library, 'node_modules', 'signoff');
  if (!isHere(installed) || !fs.lstatSync(installed).isSymbolicLink()) return;
  fs.unlinkSync(installed);
  fs.mkdirSync(installed);
}

// The first npm runs this script again, once the second has ended.
const isSecondNpm = env._PACOTE_NO_PREPARE_ !== undefined;
const isForDevelopment = !isGlobal && !isPacking && isHere(env.npm_config_local_prefix ?? '.');
// npm 10 runs this for `npm pack --ignore-scripts` too.
const keepsBuild = env.npm_config_ignore_scripts === 'true' && fs.existsSync('dist');

if (!isSecondNpm && !isForDevelopment && !keepsBuild) {
  // The link that `npm install --global .` makes to a checkout is meant.
  if (isGlobal && path.basename(process.cwd()).startsWith('git-clone')) unlinkClone();
  process.argv.push('scripts/build.ts');
  await import('./run.mjs');
}
