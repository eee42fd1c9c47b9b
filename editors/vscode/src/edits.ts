// The server's ranges and edits, in the editor's terms.
import * as vscode from "vscode";
import type { Range } from "vscode-languageserver-types";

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
