import type { SessionKey } from './model';

export function isSameSession(a: SessionKey | undefined, b: SessionKey | undefined): boolean {
  return a !== undefined && a.agent === b?.agent && a.session === b.session;
}

/** `undefined` for a caller whose session is not known. */
export function sessionKeyOf({ agent, session }: Partial<SessionKey> = {}): SessionKey | undefined {
  return agent === undefined || session === undefined ? undefined : { agent, session };
}
