// The preview's panel. It follows the active .gcs editor, and passes messages between the page and the server.
import * as path from "node:path";
import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient/node";

import { applyEdits, toRange } from "./edits";
import type { FromPage, ToPage } from "./messages";
import { pageHtml } from "./page";
import type { FigureOptions, Move } from "./protocol";
import { figureRequest, moveRequest } from "./requests";
import { messageOf, type Server } from "./server";

/** A request that an edit overtook has not failed: the status of that edit will bring another. */
function failureOf(error: unknown): ToPage | undefined {
  const overtaken = error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified;
  return overtaken ? undefined : { type: "failure", message: messageOf(error) };
}

export class Preview {
  private readonly panel: vscode.WebviewPanel;
  private options: FigureOptions = {};
  private outdated = false;
  private asking = false;
  private closed = false;

  constructor(
    private readonly server: Server,
    extension: vscode.Uri,
    public document: vscode.TextDocument,
    onClose: () => void,
  ) {
    const assets = vscode.Uri.joinPath(extension, "dist");
    this.panel = vscode.window.createWebviewPanel(
      "gcs.preview",
      "Preview",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, localResourceRoots: [assets], retainContextWhenHidden: true },
    );
    const subscriptions = vscode.Disposable.from(
      this.panel.webview.onDidReceiveMessage((message: FromPage) => {
        this.receive(message).catch((error: unknown) => vscode.window.showErrorMessage(messageOf(error)));
      }),
      this.panel.onDidChangeViewState(() => void this.catchUp()),
      server.onStatus(({ uri }) => {
        if (uri === this.document.uri.toString()) this.refresh();
      }),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        if (editor?.document.languageId === "gcs" && editor.document !== this.document)
          this.open(editor.document);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor.document === this.document) this.postCursor(textEditor);
      }),
    );
    this.panel.onDidDispose(() => {
      this.closed = true;
      subscriptions.dispose();
      onClose();
    });
    this.panel.webview.html = pageHtml(this.panel.webview, assets);
  }

  reveal(document: vscode.TextDocument): void {
    if (document !== this.document) this.open(document);
    this.panel.reveal(undefined, true);
  }

  private open(document: vscode.TextDocument): void {
    this.document = document;
    this.options = {};
    this.panel.title = `Preview ${path.posix.basename(document.uri.path)}`;
    this.post({ type: "open" });
    const editor = this.editor();
    if (editor) this.postCursor(editor);
    this.refresh();
  }

  private async receive(message: FromPage): Promise<void> {
    switch (message.type) {
      case "ready":
        this.open(this.document);
        break;
      case "options":
        this.options = message.options;
        this.refresh();
        break;
      case "reveal":
        await this.showText(toRange(message.range));
        break;
      case "drop":
        await this.drop(message.move);
        break;
    }
  }

  private async drop(move: Move): Promise<void> {
    const document = this.document;
    try {
      await applyEdits(document, await this.server.ask(moveRequest, document, { move }));
      // With the focus in the text, Undo takes the move back.
      await this.showText();
    } finally {
      delete this.options.move;
      this.refresh();
    }
  }

  private refresh(): void {
    this.outdated = true;
    void this.catchUp();
  }

  /** One request is under way at a time, so a slow figure skips frames and builds up no queue. */
  private async catchUp(): Promise<void> {
    if (this.asking) return;
    this.asking = true;
    while (this.outdated && !this.closed && this.panel.visible) {
      this.outdated = false;
      const document = this.document;
      const answer = await this.server
        .ask(figureRequest, document, this.options)
        .then((figure): ToPage => ({ type: "figure", figure }), failureOf);
      if (answer && document === this.document) this.post(answer);
    }
    this.asking = false;
  }

  private editor(): vscode.TextEditor | undefined {
    return vscode.window.visibleTextEditors.find((editor) => editor.document === this.document);
  }

  private async showText(selection?: vscode.Range): Promise<void> {
    const viewColumn = this.editor()?.viewColumn ?? vscode.ViewColumn.One;
    await vscode.window.showTextDocument(this.document, { viewColumn, ...(selection && { selection }) });
  }

  private postCursor(editor: vscode.TextEditor): void {
    const { line, character } = editor.selection.active;
    this.post({ type: "cursor", position: { line, character } });
  }

  private post(message: ToPage): void {
    if (!this.closed) void this.panel.webview.postMessage(message);
  }
}
