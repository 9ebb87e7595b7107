#!/usr/bin/env node
// The two halves load apart: an agent runs the hook many times a turn and waits for each.
const [command, ...rest] = process.argv.slice(2);
const isHook = command === 'hook' && !rest.includes('--help') && !rest.includes('-h');
void (isHook ? import('./hook') : import('./commands'));
