// The active file's status and degrees of freedom.
import * as vscode from "vscode";

import type { Status, StatusParams } from "./protocol";
import type { Server } from "./server";

const icons: Record<Status, string> = {
  invalid: "error",
  conflict: "error",
  unsolvable: "error",
  redundant: "warning",
  under: "unlock",
  well: "pass",
};

export function showStatus(server: Server): vscode.Disposable {
  const statuses = new Map<string, StatusParams>();
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  item.name = "GCS Status";
  item.tooltip = "Open the preview";
  let shown: vscode.Uri | undefined;

  const update = (): void => {
    // There is no active editor while the preview has the focus.
    shown = vscode.window.activeTextEditor?.document.uri ?? shown;
    const status = shown && statuses.get(shown.toString());
    if (!status) {
      item.hide();
      return;
    }
    item.text = `$(${icons[status.status]}) ${status.summary}`;
    item.command = { title: "Open Preview", command: "gcs.showPreview", arguments: [shown] };
    item.show();
  };

  return vscode.Disposable.from(
    item,
    vscode.window.onDidChangeActiveTextEditor(update),
    server.onStatus((status) => {
      statuses.set(status.uri, status);
      update();
    }),
    server.onStop(() => {
      statuses.clear();
      update();
    }),
    vscode.workspace.onDidCloseTextDocument((document) => {
      statuses.delete(document.uri.toString());
      update();
    }),
  );
}
