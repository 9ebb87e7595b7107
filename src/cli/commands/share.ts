import { JSON_OPTION, type Command, type Option } from '../command';

export const PASTE_SERVICE_OPTION: Option = {
  value: 'URL',
  help: 'The address of your paste service. By default SIGNOFF_PASTE_SERVICE.',
};

export const share: Command = {
  name: 'share',
  usage: '<id or file>',
  arity: [0, 1],
  summary: 'Print a link in which a colleague can read a review and comment.',
  details: `The review is in the link itself. A large one is encrypted and stored on your paste service, after you agree.
There is no default host: without a portal, --out writes one HTML file instead.
\`signoff import\` takes the link or the file that comes back.`,
  options: {
    portal: {
      value: 'URL',
      help: 'The address of your portal. By default SIGNOFF_PORTAL, else the paste service.',
    },
    'paste-service': PASTE_SERVICE_OPTION,
    name: { value: 'NAME', help: "Your name on your comments. By default git's user.name." },
    short: { help: 'Use the paste service even if the review fits in a link.' },
    long: { help: 'Put the review in the link however long that gets.' },
    yes: { help: 'Upload without asking. With no terminal, nothing is uploaded without it.' },
    out: { value: 'FILE', help: 'Write one self-contained HTML file instead of a link.' },
    list: { help: 'List what you have on paste services.' },
    unpublish: { help: 'Take down what a link, paste id, review id or file names.' },
    'write-portal': { value: 'FOLDER', help: "Write the portal's static files, for you to host." },
    json: JSON_OPTION,
  },
  run: async (invocation) => (await import('../share/share')).runShare(invocation),
};

export const pasteService: Command = {
  name: 'paste-service',
  usage: '',
  arity: [0, 0],
  summary: 'Store encrypted reviews that are too large for a link, and serve the portal.',
  details: 'It prints its address on the first line, and runs until it is stopped.',
  options: {
    port: { value: 'N', help: 'By default 19433. With 0 the system chooses.' },
    host: { value: 'ADDRESS', help: 'The address to listen on. By default 127.0.0.1.' },
    expiry: { value: 'TIME', help: 'How long a paste is kept, such as 30m or 12h. By default 7d.' },
    'max-size': { value: 'SIZE', help: 'The largest paste, such as 512KB. By default 5MB.' },
    capacity: { value: 'SIZE', help: 'The room for all pastes. By default 1GB.' },
    origins: {
      value: 'LIST',
      isList: true,
      help: "The origins of portals that may call it, besides its own and this machine's.",
    },
    dir: { value: 'FOLDER', help: 'Where pastes are kept. By default pastes/ in the store.' },
  },
  run: async (invocation) => (await import('../share/paste-service')).runPasteService(invocation),
};
