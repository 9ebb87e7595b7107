import { chromium } from 'playwright-core';
import { installChromium } from '../../scripts/tools/chromium';

/** A headless Chromium that can reach nothing but loopback. */
export function launchBrowser() {
  return chromium.launch({
    executablePath: installChromium(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
}
