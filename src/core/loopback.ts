/** A name or an address, also as a URL or a socket spells it. */
export function isLoopback(host: string): boolean {
  return /^(localhost|(::ffff:)?127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

/** Whether a URL means something only on the machine that opens it. */
export function isLocalAddress(url: string): boolean {
  return isLoopback(new URL(url).hostname);
}
