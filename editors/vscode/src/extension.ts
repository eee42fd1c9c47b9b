// The entry point: starts the server, and ties the commands to it.
import * as vscode from "vscode";

import { compile, complete, exportAs, newFile, PlanDocuments } from "./commands";
import { showAdded } from "./edits";
import { Preview } from "./preview";
import { messageOf, Server } from "./server";
import { showStatus } from "./status-bar";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context);
  const plans = new PlanDocuments(server, context);
  let preview: Preview | undefined;

  // A menu passes a URI, a code lens its text, and the palette nothing.
  async function documentOf(target: unknown): Promise<vscode.TextDocument> {
    const uri = typeof target === "string" ? vscode.Uri.parse(target) : target;
    const document =
      uri instanceof vscode.Uri
        ? await vscode.workspace.openTextDocument(uri)
        : (vscode.window.activeTextEditor?.document ?? preview?.document);
    if (document?.languageId !== "gcs") throw new Error("Open a .gcs file first.");
    return document;
  }

  function command(
    name: string,
    run: (document: vscode.TextDocument) => void | Promise<void>,
  ): vscode.Disposable {
    return vscode.commands.registerCommand(name, async (target: unknown) => {
      try {
        await run(await documentOf(target));
      } catch (error) {
        void vscode.window.showErrorMessage(messageOf(error));
      }
    });
  }

  function showPreview(document: vscode.TextDocument, restored?: vscode.WebviewPanel): Preview {
    return (preview ??= new Preview(
      server,
      context.extensionUri,
      document,
      () => (preview = undefined),
      restored,
    ));
  }

  context.subscriptions.push(
    showStatus(server),
    command("gcs.showPreview", (document) => {
      showPreview(document).reveal(document);
    }),
    vscode.window.registerWebviewPanelSerializer(Preview.viewType, {
      async deserializeWebviewPanel(panel, state: { uri?: string } | undefined) {
        const document = preview ? undefined : await documentOf(state?.uri).catch(() => undefined);
        if (document) showPreview(document, panel);
        else panel.dispose();
      },
    }),
    vscode.commands.registerCommand("gcs.newFile", async (example: unknown) => {
      const document = await newFile(context.extensionUri, typeof example === "string" ? example : undefined);
      showPreview(document).reveal(document);
    }),
    command("gcs.exportSvg", (document) => exportAs(server, document, "svg")),
    command("gcs.exportDxf", (document) => exportAs(server, document, "dxf")),
    command("gcs.exportCpp", (document) => exportAs(server, document, "cpp")),
    command("gcs.complete", (document) => complete(server, document)),
    command("gcs.compile", (document) => compile(server, document)),
    command("gcs.showPlan", (document) => plans.show(document)),
    vscode.commands.registerCommand("gcs.showAdded", showAdded),
    vscode.commands.registerCommand("gcs.restartServer", () => {
      server.restart();
    }),
  );
  server.restart();
  running = server;
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
