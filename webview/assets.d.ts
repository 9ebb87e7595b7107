declare module '*.css';

/** The build loads these as text. */
/** A part's own styles, as text for `addStyles`. */
declare module '*.part.css' {
  const css: string;
  export default css;
}

declare module '*.svg' {
  const markup: string;
  export default markup;
}
