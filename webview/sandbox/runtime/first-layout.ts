/**
 * Runs once the document has loaded and is laid out. A frame in a process of its own can load before
 * it is told its size. Until then nothing in it has a box, a style to transition from or room to scroll.
 */
export function afterFirstLayout(run: () => void): void {
  const root = document.documentElement;
  const runIfLaidOut = (): void => {
    if (root.getClientRects().length === 0) return;
    observer.disconnect();
    run();
  };
  const observer = new ResizeObserver(runIfLaidOut);
  addEventListener('load', () => {
    observer.observe(root);
    runIfLaidOut();
  });
}
