import * as vscode from 'vscode';
import { isExpanded, kindOfBox } from './boxes';
import type { GutterDocument } from './document';
import type { GutterThread } from './thread';

/** The number in a reply box's name, which VS Code gives to threads in the order that they are made. */
const handleOf = ({ path }: vscode.Uri): number => Number(/\.(\d+)\.md\b/.exec(path)?.[1]);

/**
 * The threads that a reply's box may be under, among those of the documents in sight. No API says
 * which, but each thread in sight has a box, open or not, so the two lists pair up in order.
 */
export function threadsOver(box: vscode.Uri, documents: GutterDocument[]): GutterThread[] {
  const threads = documents
    .filter(({ controller }) => controller.id === box.authority)
    .flatMap((document) => [...document.threads.values()])
    .sort((a, b) => a.serial - b.serial);
  const boxes = vscode.window.visibleTextEditors
    .map(({ document }) => document.uri)
    .filter((uri) => uri.authority === box.authority && kindOfBox(uri) === 'reply');
  const handles = [...new Set(boxes.map(handleOf))].sort((a, b) => a - b);
  const paired =
    handles.length === threads.length ? threads[handles.indexOf(handleOf(box))] : undefined;
  const open = threads.filter(({ native }) => isExpanded(native));
  return paired && open.includes(paired) ? [paired] : open;
}
