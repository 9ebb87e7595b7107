#!/usr/bin/env node
import { createRequire } from 'node:module';

// The two halves are bundled apart: an agent runs the hook many times a turn and waits for each.
const [command, ...rest] = process.argv.slice(2);
const isHook = command === 'hook' && !rest.includes('--help') && !rest.includes('-h');
createRequire(__filename)(isHook ? './hook.js' : './commands.js');
