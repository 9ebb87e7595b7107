import { SignoffError } from '../../core/errors';
import { baseAddress } from '../../core/share/link';

export interface Hosts {
  portal?: string;
  pasteService?: string;
}

/** What was given, else what the environment has. There is no default host. */
export function hostsFrom(given: Hosts): Hosts {
  const pasteService = address('paste service', given.pasteService, 'SIGNOFF_PASTE_SERVICE');
  // `signoff paste-service` serves the portal too.
  return {
    portal: address('portal', given.portal, 'SIGNOFF_PORTAL') ?? pasteService,
    pasteService,
  };
}

function address(name: string, given: string | undefined, variable: string): string | undefined {
  const text = given?.trim() || process.env[variable]?.trim();
  if (!text) return undefined;
  const base = baseAddress(text);
  if (base !== undefined) return base;
  throw new SignoffError(
    'usage',
    `"${text}" is no address for the ${name}. Give one that starts with https:// or http://, and has no "?", "#" or password.`,
  );
}
