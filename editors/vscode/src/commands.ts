// The commands that complete a file, compile it, and show its plan.
import * as path from "node:path";
import * as vscode from "vscode";

import { applyEdits, showAdded } from "./edits";
import { completeRequest, planRequest } from "./requests";
import { messageOf, type Server } from "./server";

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export async function complete(server: Server, document: vscode.TextDocument): Promise<void> {
  const completion = await server.ask(completeRequest, document, {});
  await applyEdits(document, completion);
  showAdded(document.uri.toString(), completion.edits);
  const { added, dof } = completion;
  const done =
    added.length > 0 ? `Added ${counted(added.length, "constraint")}.` : "There is nothing to add.";
  const left =
    dof > 0
      ? `The figure still has ${counted(dof, "degree")} of freedom.`
      : "The figure is fully constrained.";
  void vscode.window.showInformationMessage(`${done} ${left}`);
}

export async function compile(server: Server, document: vscode.TextDocument): Promise<void> {
  const { text } = await server.ask(planRequest, document, { format: "json" });
  const target = document.isUntitled
    ? await vscode.window.showSaveDialog({ filters: { Plan: ["plan"] } })
    : document.uri.with({ path: `${document.uri.path.replace(/\.gcs$/, "")}.plan` });
  if (!target) return;
  await vscode.workspace.fs.writeFile(target, Buffer.from(text));
  void vscode.window.showInformationMessage(`Wrote ${path.posix.basename(target.path)}.`);
}

/** Plans in words, as read-only documents that follow their sources. A plan's query is its source's URI. */
export class PlanDocuments implements vscode.TextDocumentContentProvider {
  private static readonly scheme = "gcs-plan";
  private readonly changeEmitter = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changeEmitter.event;

  constructor(
    private readonly server: Server,
    context: vscode.ExtensionContext,
  ) {
    context.subscriptions.push(
      this.changeEmitter,
      vscode.workspace.registerTextDocumentContentProvider(PlanDocuments.scheme, this),
      server.onStatus(({ uri }) => {
        this.changeEmitter.fire(PlanDocuments.uriOf(vscode.Uri.parse(uri)));
      }),
    );
  }

  async show(document: vscode.TextDocument): Promise<void> {
    await vscode.window.showTextDocument(PlanDocuments.uriOf(document.uri), {
      viewColumn: vscode.ViewColumn.Beside,
    });
  }

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    const source = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri.query));
    return this.server.ask(planRequest, source, { format: "words" }).then(({ text }) => text, messageOf);
  }

  private static uriOf(source: vscode.Uri): vscode.Uri {
    const name = `Plan of ${path.posix.basename(source.path, ".gcs")}`;
    return vscode.Uri.from({ scheme: PlanDocuments.scheme, path: name, query: source.toString() });
  }
}
