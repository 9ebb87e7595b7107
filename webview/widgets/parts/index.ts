/*
 * Views import what they share from here alone. They then all need the same part of the app, which
 * keeps the build from cutting the first screen's script into many small files.
 */
import { addStyles } from '../../ui/styles';
import css from './parts.part.css';

export { CodeSample, Prose } from './prose';
export { ChoiceRow, Facts, NoteField, TextField, toneOf } from './controls';
export type { ViewProps } from './view';
export { Button, ToolButton } from '../../ui/button';
export { Icon } from '../../ui/icon';
export { addIcon, addStyles } from '../../ui/styles';
export { announcement } from '../../state/notices';
export { Image } from '../../document/image';
export { Link } from '../../document/links';
export { Meter } from './meter';
export { useHighlighted } from './prose';
export * from './asking';

addStyles(css);
