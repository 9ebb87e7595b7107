import { EXIT, type Command } from '../command';

export const share: Command = {
  name: 'share',
  usage: '',
  arity: [0, 0],
  summary: '',
  options: {},
  run: () => EXIT.failed,
};

export const pasteService: Command = {
  name: 'paste-service',
  usage: '',
  arity: [0, 0],
  summary: '',
  options: {},
  run: () => EXIT.failed,
};
