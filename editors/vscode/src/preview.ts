// The preview's panel. It follows the active .gcs editor, and passes messages between the page and the server.
import * as path from "node:path";
import * as vscode from "vscode";
import { LSPErrorCodes, RequestType, ResponseError } from "vscode-languageclient/node";

import { exportAs } from "./commands";
import { applyEdits, showAdded, toRange } from "./edits";
import type { FromPage, ToPage } from "./messages";
import { pageHtml } from "./page";
import type { DocumentParams, FigureOptions } from "./protocol";
import { figureRequest } from "./requests";
import { messageOf, type Server } from "./server";

/** A request that an edit overtook has not failed: the status of that edit will bring another. */
function isOvertaken(error: unknown): boolean {
  return error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified;
}

function failureOf(error: unknown): ToPage | undefined {
  return isOvertaken(error) ? undefined : { type: "failure", message: messageOf(error) };
}

export class Preview {
  static readonly viewType = "gcs.preview";
  private readonly panel: vscode.WebviewPanel;
  private readonly questions = new Map<number, vscode.CancellationTokenSource>();
  private options: FigureOptions = {};
  private outdated = false;
  private asking = false;
  private closed = false;

  constructor(
    private readonly server: Server,
    extension: vscode.Uri,
    public document: vscode.TextDocument,
    onClose: () => void,
    restored?: vscode.WebviewPanel,
  ) {
    const assets = vscode.Uri.joinPath(extension, "dist");
    this.panel =
      restored ??
      vscode.window.createWebviewPanel(
        Preview.viewType,
        "Preview",
        { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
        { retainContextWhenHidden: true },
      );
    this.panel.webview.options = { enableScripts: true, localResourceRoots: [assets] };
    const subscriptions = vscode.Disposable.from(
      this.panel.webview.onDidReceiveMessage((message: FromPage) => {
        this.receive(message).catch((error: unknown) => vscode.window.showErrorMessage(messageOf(error)));
      }),
      this.panel.onDidChangeViewState(() => void this.catchUp()),
      server.onStatus(({ uri }) => {
        if (uri === this.document.uri.toString()) this.refresh();
      }),
      vscode.window.onDidChangeActiveTextEditor(() => {
        this.follow();
      }),
      // A document that gets its language, as an untitled one does, is opened anew.
      vscode.workspace.onDidOpenTextDocument(() => {
        this.follow();
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor.document === this.document) this.postCursor(textEditor);
      }),
    );
    this.panel.onDidDispose(() => {
      this.closed = true;
      for (const question of this.questions.values()) question.cancel();
      subscriptions.dispose();
      onClose();
    });
    this.panel.webview.html = pageHtml(this.panel.webview, assets);
  }

  reveal(document: vscode.TextDocument): void {
    if (document !== this.document) this.open(document);
    this.panel.reveal(undefined, true);
  }

  private follow(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (document?.languageId === "gcs" && document !== this.document) this.open(document);
  }

  private open(document: vscode.TextDocument): void {
    this.document = document;
    this.options = {};
    this.panel.title = `Preview ${path.posix.basename(document.uri.path)}`;
    this.post({ type: "open", uri: document.uri.toString() });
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
        await this.showText({ selection: toRange(message.range), preserveFocus: true });
        break;
      case "question":
        await this.answer(message);
        break;
      case "cancel":
        this.questions.get(message.id)?.cancel();
        break;
      case "apply":
        await applyEdits(this.document, message.edits);
        if (message.shown) showAdded(this.document.uri.toString(), message.edits.edits);
        break;
      case "history":
        // The history is the text's, and the command goes to whatever has the focus.
        await this.showText({});
        await vscode.commands.executeCommand(message.command);
        this.panel.reveal();
        break;
      case "export":
        await exportAs(this.server, this.document, message.format);
        break;
    }
  }

  private async answer({ id, method, params }: FromPage & { type: "question" }): Promise<void> {
    const cancellation = new vscode.CancellationTokenSource();
    this.questions.set(id, cancellation);
    try {
      const result = await this.server.ask(
        new RequestType<DocumentParams, unknown, void>(method),
        this.document,
        params,
        cancellation.token,
      );
      this.post({ type: "answer", id, result });
    } catch (error) {
      this.post({ type: "answer", id, ...(!isOvertaken(error) && { failure: messageOf(error) }) });
    } finally {
      this.questions.delete(id);
      cancellation.dispose();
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

  private async showText(options: vscode.TextDocumentShowOptions): Promise<void> {
    const viewColumn = this.editor()?.viewColumn ?? vscode.ViewColumn.One;
    await vscode.window.showTextDocument(this.document, { viewColumn, ...options });
  }

  private postCursor(editor: vscode.TextEditor): void {
    const { line, character } = editor.selection.active;
    this.post({ type: "cursor", position: { line, character } });
  }

  private post(message: ToPage): void {
    if (!this.closed) void this.panel.webview.postMessage(message);
  }
}
