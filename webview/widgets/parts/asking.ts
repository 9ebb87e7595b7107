/* The parts of the widgets that ask for decisions and words. */
import { addStyles } from '../../ui/styles';
import css from './asking.part.css';

export { Decision, Toggle, ToneLabel } from './decision';
export { ClearChoice, ConfirmDefault, OptionList } from './reply';
export { RestoreButton } from './restore-button';
export { WordMarks } from './word-marks';

addStyles(css);
