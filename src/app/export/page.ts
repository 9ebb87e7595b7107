import fs from 'node:fs';
import path from 'node:path';
import { SignoffError } from '../../core/errors';
import { COPY_ELEMENT_ID, scriptJson, type Copy } from '../../core/export/copy';
import { htmlDocument } from '../../core/html-document';
import { appPolicy } from '../../core/pages/policy';

/** The page can run its own scripts and show its own images, and reach nothing. */
const POLICY = appPolicy("'unsafe-inline' data:");
const RELATIVE_IMPORT = /(?<=\b(?:from|import) ?\(?)"(\.\.?\/[\w./-]+\.js)"/g;

/** `assets` is the folder of the built app. */
export function requireAssets(assets: string): void {
  if (!fs.existsSync(path.join(assets, 'offline.js'))) {
    throw new SignoffError(
      'not-found',
      "Signoff's page files have moved, as after an update. Open VS Code once, or run `signoff install <agent>`.",
    );
  }
}

/** The scripts that the app needs with no host, by their paths from `assets`. */
export function appScripts(assets: string): string[] {
  requireAssets(assets);
  return fs
    .readdirSync(assets, { recursive: true, encoding: 'utf8' })
    .map((name) => name.split(path.sep).join('/'))
    .filter((name) => name.endsWith('.js') && !name.startsWith('hosted/'));
}

interface Shell {
  title: string;
  policy: string;
  /** Elements that the scripts need before them. */
  data: string;
  /** What the scripts' names come after. */
  from: string;
}

/** The document in which the app runs with no host. */
export function appShell(assets: string, { title, policy, data, from }: Shell): string {
  const styles = ['theme.css', 'main.css'].map((name) => read(assets, name));
  return htmlDocument({
    title,
    policy,
    className: 'exported',
    head: `<meta name="referrer" content="no-referrer">
<link rel="icon" href="data:,">
<style>${styles.join('')}</style>`,
    body: `<div id="app"><p class="placeholder">This review needs JavaScript. Open it in a browser.</p></div>
${data}
<script type="module">import "${from}offline.js"; await import("${from}main.js");</script>`,
  });
}

/** The panel's own app as one file, with the review in it. */
export function asPage(copy: Copy, assets: string): string {
  const hasDiagrams = Object.values(copy.texts).some((text) => /(```|~~~)\s*mermaid/i.test(text));
  const scripts = appScripts(assets).filter((name) => hasDiagrams || !name.startsWith('diagrams'));
  // A module that is a data URL has no folder, so each is given a name that the import map knows.
  const imports = scripts.map((name) => {
    const code = read(assets, name).replace(
      RELATIVE_IMPORT,
      (_all, relative: string) =>
        `"signoff/${path.posix.join(path.posix.dirname(name), relative)}"`,
    );
    return [
      `signoff/${name}`,
      `data:text/javascript;base64,${Buffer.from(code).toString('base64')}`,
    ] as const;
  });
  const data = `<script type="application/json" id="${COPY_ELEMENT_ID}">${scriptJson(copy)}</script>
<script type="importmap">${JSON.stringify({ imports: Object.fromEntries(imports) })}</script>`;
  return appShell(assets, { title: copy.view.title, policy: POLICY, data, from: 'signoff/' });
}

function read(assets: string, name: string): string {
  return fs.readFileSync(path.join(assets, name), 'utf8');
}
