import './styles.css';
import { render } from 'preact';
import type { Snapshot } from '../src/core/protocol';
import { setAssetBase } from './lazy/load';
import { App } from './shell/app';
import { restoreDrafts, syncDrafts } from './state/drafts';
import { call, connect } from './state/host';
import { loadKeptState } from './state/kept';
import { attempt } from './state/notices';
import { applySnapshot } from './state/review';
import { vscodeTransport } from './transport';
import { iconStyles } from './ui/icon';

const start = JSON.parse(document.getElementById('start')?.textContent ?? '') as {
  snapshot: Snapshot;
  assets: string;
};
const transport = vscodeTransport();

setAssetBase(start.assets);
document.head.appendChild(document.createElement('style')).textContent = iconStyles();
connect(transport, (snapshot) => {
  applySnapshot(snapshot);
  syncDrafts(snapshot.view);
});
applySnapshot(start.snapshot);
restoreDrafts(loadKeptState(transport, start.snapshot.view.id).drafts, start.snapshot.view);
render(<App />, document.getElementById('app') ?? document.body);
attempt(call('ready', { revisions: Object.keys(start.snapshot.texts) }));
