export const PREVIEW_STYLE = `
* { box-sizing: border-box; }
body {
  --line: var(--vscode-contrastBorder, color-mix(in srgb, var(--vscode-editor-foreground) 16%, transparent));
  --tint: color-mix(in srgb, var(--vscode-editor-foreground) 6%, transparent);
  display: flex; flex-direction: column; height: 100vh; margin: 0; padding: 0;
  background: var(--vscode-editor-background); color: var(--vscode-editor-foreground);
  line-height: 1.5; overflow-wrap: anywhere;
}
:focus-visible { outline: 1px solid var(--vscode-focusBorder); outline-offset: 2px; }
main { flex: 1; overflow-y: auto; }
main:focus-visible { outline-offset: -1px; }
.column { max-width: 800px; margin: 0 auto; padding: 20px; }
h1 { margin: 0 0 4px; font-size: 1.5em; font-weight: 600; line-height: 1.3; }
h2 { margin: 0; font-size: 1.15em; font-weight: 600; }
h3 { margin: 14px 0 4px; font-size: 1em; font-weight: 600; }
b { font-weight: 600; }
p { margin: 12px 0; }
ul { margin: 0; padding: 0; list-style: none; }
pre, code { font: 12px/1.5 var(--vscode-editor-font-family); }
code { padding: 0; background: none; color: inherit; }
pre { margin: 0; padding: 6px 12px; background: var(--tint); white-space: pre-wrap; tab-size: 4; }
input { flex: none; margin: 0; accent-color: var(--vscode-button-background); }
.muted { color: var(--vscode-descriptionForeground); }
.facts { margin: 0; }
.words { margin: 0; white-space: pre-wrap; }
.notice { padding: 6px 12px; border-left: 3px solid var(--vscode-editorWarning-foreground); background: var(--tint); }
.problem { flex-basis: 100%; margin: 0; border-color: var(--vscode-errorForeground); }
.item, .results { margin: 12px 0; border: 1px solid var(--line); border-radius: 4px; }
.item label { display: flex; flex-wrap: wrap; gap: 0 8px; align-items: center; padding: 6px 12px; cursor: pointer; }
.item:has(input:not(:checked)) > :not(label) { display: none; }
.id { margin-left: auto; }
.reason { margin: -4px 12px 6px 33px; }
.lines { border-top: 1px solid var(--line); }
.message { display: grid; gap: 6px; padding: 8px 12px; border-top: 1px solid var(--line); }
.label { margin: 0; }
.suggestion { background: var(--vscode-diffEditor-insertedLineBackground, var(--tint)); }
.results { padding: 12px 16px; }
.results > p { margin: 2px 0; }
.results li { position: relative; padding: 2px 0 2px 22px; }
.sign { position: absolute; left: 0; }
.sign.passed { color: var(--vscode-charts-green); }
.sign.failed { color: var(--vscode-errorForeground); }
.note { margin-top: 2px; padding-left: 10px; border-left: 2px solid var(--line); }
footer { border-top: 1px solid var(--line); }
footer .column { display: flex; flex-wrap: wrap; gap: 8px; align-items: center; padding-block: 10px; }
.approval { display: flex; flex-basis: 100%; gap: 8px; align-items: center; }
/* On the left, as notifications cover the other corner. */
.buttons { display: flex; gap: 8px; }
.why { display: block; }
button {
  padding: 4px 14px; border: 1px solid var(--vscode-button-border, transparent); border-radius: 3px;
  background: var(--vscode-button-secondaryBackground); color: var(--vscode-button-secondaryForeground);
  font: inherit; cursor: pointer;
}
button:hover { background: var(--vscode-button-secondaryHoverBackground); }
#post { background: var(--vscode-button-background); color: var(--vscode-button-foreground); }
#post:enabled:hover { background: var(--vscode-button-hoverBackground); }
#post:disabled { opacity: 0.4; cursor: default; }
`;
