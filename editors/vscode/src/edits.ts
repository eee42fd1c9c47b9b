// The server's ranges and edits, in the editor's terms.
import * as vscode from "vscode";
import type { Range, TextEdit } from "vscode-languageserver-types";

import type { Edits } from "./protocol";

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** Makes the edits as one step of the undo history. */
export async function applyEdits(document: vscode.TextDocument, { version, edits }: Edits): Promise<void> {
  const change = new vscode.WorkspaceEdit();
  for (const { range, newText } of edits) change.replace(document.uri, toRange(range), newText);
  if (version !== document.version || !(await vscode.workspace.applyEdit(change))) {
    throw new Error("The file changed in the meantime. Try again.");
  }
}

/** The lines that edits have written, in the text after them. They are in the order of the file. */
function writtenLines(edits: TextEdit[]): vscode.Range[] {
  let shift = 0;
  return edits.map(({ range, newText }) => {
    const breaks = newText.split("\n").length - 1;
    const start = range.start.line + shift;
    const blank = (/^\s*/.exec(newText)?.[0] ?? "").split("\n").length - 1;
    shift += breaks - (range.end.line - range.start.line);
    return new vscode.Range(
      start + blank,
      0,
      start + Math.max(blank, breaks - Number(newText.endsWith("\n"))),
      0,
    );
  });
}

/** Scrolls to the lines that these edits added, and marks them until the text changes again. */
export function showAdded(uri: string, edits: TextEdit[]): void {
  const editor = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri);
  const lines = writtenLines(edits);
  const [first] = lines;
  if (!editor || !first) return;
  const mark = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("diffEditor.insertedLineBackground"),
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.addedForeground"),
  });
  editor.setDecorations(mark, lines);
  editor.revealRange(
    first.union(lines.at(-1) ?? first),
    vscode.TextEditorRevealType.InCenterIfOutsideViewport,
  );
  const { version } = editor.document;
  const listener = vscode.workspace.onDidChangeTextDocument(({ document }) => {
    if (document !== editor.document || document.version === version) return;
    mark.dispose();
    listener.dispose();
  });
}
