import { computed, signal } from '@preact/signals';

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

export const showsSource = signal(false);
export const showsHelp = signal(false);
export const showsPreview = signal(false);

/** The id of the thread or draft whose card is level with its text. */
export const activeCard = signal<string | undefined>(undefined);
