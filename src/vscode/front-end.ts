import type { FrontEnd } from '../app/following/front-end';
import { explain, showError } from './report';
import { workspaceFolders } from './this-window';

export const THIS_FRONT_END: FrontEnd = {
  explain,
  report: showError,
  folders: workspaceFolders,
  models: () => import('./model/models'),
};
