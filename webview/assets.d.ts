declare module '*.css';

/** The build loads these as text. */
declare module '*.svg' {
  const markup: string;
  export default markup;
}
