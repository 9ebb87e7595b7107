import arrowLeft from '@vscode/codicons/src/icons/arrow-left.svg';
import chevronRight from '@vscode/codicons/src/icons/chevron-right.svg';
import folder from '@vscode/codicons/src/icons/folder.svg';
import { addIcon } from '../ui/styles';

export const BACK = addIcon('arrowLeft', arrowLeft);
export const CHEVRON = addIcon('chevronRight', chevronRight);
export const FOLDER = addIcon('folder', folder);
