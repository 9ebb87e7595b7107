const WEB_SCHEMES = /^(https?|mailto):/i;
const DRIVE_PATH = /^[a-z]:[\\/]/i;
const SCHEME = /^[a-z][a-z\d+-]*:(?!\d+(?:[-:]\d+)?$)/i;

export type LinkTarget =
  | { type: 'web'; url: string }
  | { type: 'fragment'; id: string }
  | { type: 'file'; path: string; line?: number; endLine?: number }
  | { type: 'refused' };

/** What a link in a document leads to. Schemes that could run something lead nowhere. */
export function classifyLink(href: string): LinkTarget {
  // Browsers ignore these characters inside a scheme.
  // eslint-disable-next-line no-control-regex
  const target = href.replace(/[\u0000-\u001f]/g, '').trim();
  if (WEB_SCHEMES.test(target)) return { type: 'web', url: target };
  if (target.startsWith('//')) return { type: 'web', url: `https:${target}` };
  if (target.startsWith('#')) return { type: 'fragment', id: percentDecoded(target.slice(1)) };

  const local = target.replace(/^file:\/\/(?:localhost)?(?:\/(?=[a-z]:)|(?=\/))/i, '');
  // Merely looking at a network share would send credentials to it.
  const isShare = /^[\\/]{2}/.test(percentDecoded(local));
  if (isShare || (SCHEME.test(local) && !DRIVE_PATH.test(local))) return { type: 'refused' };

  const [location = '', fragment = ''] = local.split('#');
  const suffix = /:(\d+)(?:[-–](\d+)|:\d+)?$/.exec(location);
  const lines = suffix ?? /^L?(\d+)(?:C\d+|,\d+)?(?:-L?(\d+))?/.exec(fragment);
  return {
    type: 'file',
    path: percentDecoded(location.slice(0, suffix?.index).replace(/\?.*/, '')),
    line: lines?.[1] === undefined ? undefined : Number(lines[1]),
    endLine: lines?.[2] === undefined ? undefined : Number(lines[2]),
  };
}

/** Whether inline code could name a file, such as `src/auth.ts:40`. */
export function looksLikePath(text: string): boolean {
  return text.length < 300 && /^[^\s*<>|"'`=,;]*\.[a-z]\w{0,9}(?::\d+(?:[-–:]\d+)?)?$/i.test(text);
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
