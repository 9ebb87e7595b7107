import type { Setup, Theme, Tuning } from '../messages';
import { on, provide, send } from './channel';
import { afterFirstLayout } from './first-layout';

type Listener = (values: Tuning['values']) => void;

const root = document.documentElement;

function showTheme(theme: Theme): void {
  root.style.colorScheme = root.dataset.theme = theme;
  for (const name of ['light', 'dark']) root.classList.toggle(name, name === theme);
}

/** Starts animations again, and lets a transition run to `[data-played]`. */
function replay(): void {
  const { display } = root.style;
  delete root.dataset.played;
  for (const shown of ['none', display]) {
    root.style.display = shown;
    // Reading the layout makes each step count.
    root.getBoundingClientRect();
  }
  root.dataset.played = '';
  dispatchEvent(new CustomEvent('signoff:replay'));
}

/** Gives a rig's preview its values: as custom properties, as attributes, as text and as an event. */
export function startRig({ tuning: first, data }: NonNullable<Setup['rig']>, theme: Theme): void {
  let tuning = first;
  const listeners: Listener[] = [];
  const style = (): void => {
    for (const [name, value] of Object.entries(tuning.properties)) {
      // An invalid value would leave the last one standing.
      root.style.removeProperty(name);
      root.style.setProperty(name, value);
    }
    for (const [name, value] of Object.entries(tuning.attributes)) root.setAttribute(name, value);
  };
  const announce = (told: Listener[]): void => {
    const { values, texts } = tuning;
    for (const element of document.querySelectorAll<HTMLElement>('[data-bind]'))
      element.textContent = texts[element.dataset.bind ?? ''] ?? element.textContent;
    document.dispatchEvent(new CustomEvent('signoff:values', { detail: values, bubbles: true }));
    for (const listener of told) listener(values);
  };
  provide(window, 'signoff', {
    data,
    get values(): Tuning['values'] {
      return tuning.values;
    },
    onValues(listener: Listener): void {
      listeners.push(listener);
      listener(tuning.values);
    },
    report: (text: unknown) => send({ type: 'report', text: String(text) }),
  });

  showTheme(theme);
  style();
  on('theme', (message) => showTheme(message.theme));
  on('replay', replay);
  on('tuning', (message) => {
    if (JSON.stringify(message.tuning) === JSON.stringify(tuning)) return;
    ({ tuning } = message);
    style();
    announce(listeners);
  });
  document.addEventListener('DOMContentLoaded', () => announce([]));
  afterFirstLayout(() => (root.dataset.played = ''));
  addEventListener('load', () => {
    const measure = (): void => send({ type: 'height', height: root.scrollHeight });
    new ResizeObserver(measure).observe(document.body);
  });
}
