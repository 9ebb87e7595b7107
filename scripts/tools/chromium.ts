import fs from 'node:fs';
import { chromium } from 'playwright-core';
import { findOnPath, run, runBin } from './exec';

function findChromium(): string | undefined {
  const installed = [
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    chromium.executablePath(),
  ];
  return (
    process.env.CHROMIUM ??
    findOnPath('chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome') ??
    installed.find((file) => fs.existsSync(file))
  );
}

/**
 * A browser for the tests: the machine's, else Debian's package, else Playwright's own download.
 * The headless shell comes first: it has no window of its own to draw, and so is much quicker.
 */
export function installChromium(): string {
  if (!findChromium()) {
    console.log('Installing Chromium…');
    if (process.getuid?.() === 0 && findOnPath('apt-get')) {
      const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
      run('apt-get', ['update', '-qq'], { env });
      run('apt-get', ['install', '-y', '-qq', 'chromium-headless-shell', 'fonts-liberation'], {
        env,
        stdio: ['ignore', 'ignore', 'inherit'],
      });
    } else {
      runBin('playwright-core', 'playwright-core', ['install', 'chromium']);
    }
  }
  const found = findChromium();
  if (!found) throw new Error('No Chromium was found. Install one, or set CHROMIUM to its path.');
  return found;
}
