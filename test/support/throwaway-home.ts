import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';

// Unit tests run the app in their own process, where it would find the machine's agents and their files.
const home = fs.mkdtempSync(path.join(os.tmpdir(), 'so-home-'));
for (const name of Object.keys(process.env)) {
  if (/^(CLAUDE|CODEX|COPILOT|GEMINI|OPENCODE|PI_|SIGNOFF_|XDG_)/.test(name))
    Reflect.deleteProperty(process.env, name);
}
Object.assign(process.env, { HOME: home, USERPROFILE: home });
afterAll(() => fs.rmSync(home, { recursive: true, force: true }));
