import { animation } from './animation';
import { architectureMap } from './architecture-map';
import { brainstorm } from './brainstorm';
import { component } from './component';
import { dataExplorer } from './data-explorer';

export const BUILT_IN_TEMPLATES = [component, animation, architectureMap, brainstorm, dataExplorer];
