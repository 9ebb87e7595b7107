import type { FrontEnd } from '../app/following/front-end';
import { workspaceFolders } from './folders';
import { explain, showError } from './report';

export const THIS_FRONT_END: FrontEnd = {
  explain,
  report: showError,
  folders: workspaceFolders,
  models: () => import('./model/models'),
};
