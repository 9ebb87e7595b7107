import * as vscode from 'vscode';
import { syncProblems, type Problem } from '../../app/annotations/problems';
import { countOf, truncated } from '../../core/text/words';
import { canonicalPath } from '../../workspace/paths';
import { textDocumentsOf } from '../editors';
import { tell } from '../report';
import type { WatchedReview } from '../watched-review';

const { Error: ERROR, Warning: WARNING } = vscode.DiagnosticSeverity;

function problemOf(file: string, diagnostic: vscode.Diagnostic): Problem {
  const { range, source, code, message, severity } = diagnostic;
  const rule = typeof code === 'object' ? code.value : code;
  // A range that ends where a line starts has nothing of that line.
  const isAtLineStart = range.end.character === 0 && !range.isSingleLine;
  return {
    file,
    startLine: range.start.line + 1,
    endLine: range.end.line + (isAtLineStart ? 0 : 1),
    source: truncated(source?.trim() || 'VS Code', 100),
    message: rule === undefined ? message : `${message} (${rule})`,
    isError: severity === ERROR,
  };
}

/** Brings the errors and warnings on changed lines into the review. */
export async function addProblems(review: WatchedReview): Promise<void> {
  await review.relist();
  const problems = new Map<string, Problem[]>();
  for (const [uri, diagnostics] of vscode.languages.getDiagnostics()) {
    if (uri.scheme !== 'file') continue;
    const file = canonicalPath(uri.fsPath);
    const serious = diagnostics.filter(({ severity }) => [ERROR, WARNING].includes(severity));
    problems.set(
      file,
      serious.map((diagnostic) => problemOf(file, diagnostic)),
    );
  }
  const unsaved: string[] = [];
  const { added, removed, kept } = syncProblems(review.live, (file) => {
    const documents = textDocumentsOf(file);
    // Their lines are those of the editor, and not those that the agent will read.
    if (documents.some(({ isDirty }) => isDirty)) return void unsaved.push(file);
    // Most languages report only on open files, so silence on another says nothing.
    return problems.get(file) ?? (documents.length > 0 ? [] : undefined);
  });
  review.refresh();
  const sentences = [
    added > 0 && `Added ${countOf(added, 'problem')} on changed lines.`,
    added === 0 && kept > 0 && 'No problem is new.',
    added + kept === 0 &&
      'VS Code reports no errors or warnings on changed lines. Most languages check only open files.',
    removed > 0 && `Removed ${removed} that VS Code no longer reports.`,
    unsaved.length > 0 && `Left out ${countOf(unsaved.length, 'file')} with unsaved edits.`,
  ];
  tell(sentences.filter(Boolean).join(' '));
}
