import { EXIT, type Command } from '../command';

export const pr: Command = {
  name: 'pr',
  usage: '',
  arity: [0, 0],
  summary: '',
  options: {},
  run: () => EXIT.failed,
};
