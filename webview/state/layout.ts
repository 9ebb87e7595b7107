import { computed, signal } from '@preact/signals';

/** The widths, in CSS pixels, from which the outline and the comments get a column of their own. */
const THREE_COLUMNS = 1080;
const TWO_COLUMNS = 700;

function matches(minimumWidth: number): { value: boolean } {
  const query = matchMedia(`(min-width: ${minimumWidth}px)`);
  const result = signal(query.matches);
  query.addEventListener('change', () => (result.value = query.matches));
  return result;
}

const fitsThree = matches(THREE_COLUMNS);
const fitsTwo = matches(TWO_COLUMNS);

export const width = computed(() =>
  fitsThree.value ? 'wide' : fitsTwo.value ? 'medium' : 'narrow',
);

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
