import { batch, computed, signal } from '@preact/signals';
import type { Ruling } from '../../src/core/model';
import type { ThreadView } from '../../src/core/view';

/** The widths, in CSS pixels, from which the outline and the comments get a column of their own. */
export const LEAST_WIDTHS = { wide: 1080, medium: 700 };

export const width = signal<'wide' | 'medium' | 'narrow'>('wide');

export function watchWidth(): void {
  const wide = matchMedia(`(min-width: ${LEAST_WIDTHS.wide}px)`);
  const medium = matchMedia(`(min-width: ${LEAST_WIDTHS.medium}px)`);
  const measure = (): void => {
    width.value = wide.matches ? 'wide' : medium.matches ? 'medium' : 'narrow';
  };
  for (const query of [wide, medium]) query.addEventListener('change', measure);
  measure();
}

/** Which of the two a narrow panel shows. */
export const narrowTab = signal<'document' | 'comments'>('document');

const outlineColumn = signal(true);
const outlineOverlay = signal(false);
export const showsOutline = computed(
  () => (width.value === 'wide' ? outlineColumn : outlineOverlay).value,
);

export function toggleOutline(): void {
  const flag = width.value === 'wide' ? outlineColumn : outlineOverlay;
  flag.value = !flag.value;
}

export function closeOutlineOverlay(): void {
  outlineOverlay.value = false;
}

/** Shows only the findings that have this ruling. */
export const rulingFilter = signal<Ruling | undefined>(undefined);

export function passesFilter({ id, finding }: ThreadView): boolean {
  // The one in hand stays, so that ruling on it does not take it from under the keyboard.
  return (
    !finding || (rulingFilter.value ?? finding.ruling) === finding.ruling || id === activeCard.value
  );
}

export const showsSource = signal(false);
export const showsHelp = signal(false);
export const showsPreview = signal(false);

/** The id of the thread or draft that keys act on. */
export const activeCard = signal<string | undefined>(undefined);
const clicked = signal<{ id: string; level?: string } | undefined>(undefined);

/** The card that is level with its text, and that the others make way for. */
export const levelCard = computed(() =>
  clicked.value && clicked.value.id === activeCard.value ? clicked.value.level : activeCard.value,
);

/** A card that was clicked is in sight already. Moving it could push others off the page. */
export function activateCard(id: string | undefined, { inPlace = false } = {}): void {
  batch(() => {
    clicked.value = inPlace && id !== undefined ? { id, level: levelCard.value } : undefined;
    activeCard.value = id;
  });
}
