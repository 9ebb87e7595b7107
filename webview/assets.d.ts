/** A part's own styles, as text for `addStyles`. Of two patterns that match, the first counts. */
declare module '*.part.css' {
  const css: string;
  export default css;
}

declare module '*.css';

/** The build loads these as text. */
declare module '*.svg' {
  const markup: string;
  export default markup;
}

declare module '*?as-text' {
  const script: string;
  export default script;
}
