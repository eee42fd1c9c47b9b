// The commands that start a file, complete it, compile it, export it, and show its plan.
import * as path from "node:path";
import * as vscode from "vscode";

import { applyEdits, showAdded } from "./edits";
import type { ExportFormat } from "./protocol";
import { completeRequest, exportRequest, planRequest } from "./requests";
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
    dof > 0 ? `The figure still has ${counted(dof, "degree")} of freedom.` : "Nothing in the figure is free.";
  void vscode.window.showInformationMessage(`${done} ${left}`);
}

/** Beside the document, if that has a place. */
async function write(
  document: vscode.TextDocument,
  extension: string,
  text: string,
  remark = "",
): Promise<void> {
  const target = document.isUntitled
    ? await vscode.window.showSaveDialog({ filters: { [extension.toUpperCase()]: [extension] } })
    : document.uri.with({ path: `${document.uri.path.replace(/\.gcs$/, "")}.${extension}` });
  if (!target) return;
  await vscode.workspace.fs.writeFile(target, Buffer.from(text));
  void vscode.window.showInformationMessage(`Wrote ${path.posix.basename(target.path)}.${remark}`);
}

export async function compile(server: Server, document: vscode.TextDocument): Promise<void> {
  const { text } = await server.ask(planRequest, document, { format: "json" });
  await write(document, "plan", text);
}

export async function exportAs(
  server: Server,
  document: vscode.TextDocument,
  format: ExportFormat,
): Promise<void> {
  const { text, leftOut } = await server.ask(exportRequest, document, { format });
  const remark =
    leftOut.length > 0
      ? ` It has no curve for ${leftOut.slice(0, 5).join(", ")}${leftOut.length > 5 ? " and more" : ""}.`
      : "";
  await write(document, format === "cpp" ? "hpp" : format, text, remark);
}

/** An untitled file: empty, or a copy of one of the extension's examples. */
export async function newFile(extension: vscode.Uri, example?: string): Promise<vscode.TextDocument> {
  const bytes =
    example &&
    (await vscode.workspace.fs.readFile(
      vscode.Uri.joinPath(extension, "dist/examples", `${path.posix.basename(example)}.gcs`),
    ));
  const document = await vscode.workspace.openTextDocument({
    language: "gcs",
    content: bytes ? Buffer.from(bytes).toString() : "",
  });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.One);
  return document;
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
