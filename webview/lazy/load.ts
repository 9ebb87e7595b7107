import type * as diagrams from './diagrams';
import type * as highlighter from './highlighter';

/** The parts that the first screen can do without. Each is a bundle of its own. */
interface Bundles {
  highlighter: typeof highlighter;
  diagrams: typeof diagrams;
  toolkit: unknown;
}

let base = '';

export function setAssetBase(url: string): void {
  base = url;
}

export function load<Name extends keyof Bundles>(name: Name): Promise<Bundles[Name]> {
  return import(/* a URL known only at run time */ `${base}${name}.js`) as Promise<Bundles[Name]>;
}
