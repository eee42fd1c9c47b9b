// Finds gcs-lsp, runs it, and carries requests to it.
import { constants } from "node:fs";
import { access, stat } from "node:fs/promises";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { LanguageClient, type RequestType } from "vscode-languageclient/node";

import type { DocumentParams, StatusParams } from "./protocol";
import { statusNotification } from "./requests";

const pathSetting = "gcs.server.path";

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

async function isProgram(file: string): Promise<boolean> {
  try {
    await access(file, constants.X_OK);
    return (await stat(file)).isFile();
  } catch {
    return false;
  }
}

/** A bare name is looked up as a shell would, and a relative path starts at the workspace. */
function placesOf(setting: string): string[] {
  if (setting.startsWith("~/")) return [path.join(homedir(), setting.slice(2))];
  if (path.isAbsolute(setting)) return [setting];
  const folders =
    path.basename(setting) === setting
      ? (process.env.PATH ?? "").split(path.delimiter).filter((folder) => folder !== "")
      : (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
  return folders.map((folder) => path.join(folder, setting));
}

async function offerSetting(message: string): Promise<void> {
  if (await vscode.window.showErrorMessage(message, "Open Setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", pathSetting);
  }
}

export class Server {
  private readonly statusEmitter = new vscode.EventEmitter<StatusParams>();
  private readonly stopEmitter = new vscode.EventEmitter<void>();
  private readonly output = vscode.window.createOutputChannel("GCS");
  /** Tells the server when an imported file changes on the disk. */
  private readonly watcher = vscode.workspace.createFileSystemWatcher("**/*.gcs");
  /** Each start waits for the one before it, so that two servers never run at once. */
  private client: Promise<LanguageClient | undefined> = Promise.resolve(undefined);

  readonly onStatus = this.statusEmitter.event;
  readonly onStop = this.stopEmitter.event;

  constructor(private readonly context: vscode.ExtensionContext) {
    context.subscriptions.push(
      this.statusEmitter,
      this.stopEmitter,
      this.output,
      this.watcher,
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration(pathSetting)) this.restart();
      }),
    );
  }

  restart(): void {
    this.client = this.stop().then(() => this.start());
  }

  async stop(): Promise<void> {
    const client = await this.client;
    await client?.dispose().catch((error: unknown) => {
      this.output.appendLine(`The server did not stop cleanly: ${messageOf(error)}`);
    });
    this.stopEmitter.fire();
  }

  async ask<Params, Result>(
    request: RequestType<DocumentParams & Params, Result, void>,
    document: vscode.TextDocument,
    params: NoInfer<Params>,
    cancellation?: vscode.CancellationToken,
  ): Promise<Result> {
    const client = await this.client;
    if (!client) throw new Error(`The language server is not running. Check the setting ${pathSetting}.`);
    return client.sendRequest(
      request,
      { textDocument: { uri: document.uri.toString() }, ...params },
      cancellation,
    );
  }

  private async start(): Promise<LanguageClient | undefined> {
    const command = await this.find();
    if (command === undefined) return undefined;
    const client = new LanguageClient(
      "gcs",
      "GCS",
      { command },
      {
        documentSelector: [{ language: "gcs" }],
        initializationOptions: { status: true, showAdded: true },
        outputChannel: this.output,
        synchronize: { fileEvents: this.watcher },
      },
    );
    client.onNotification(statusNotification, (status) => {
      this.statusEmitter.fire(status);
    });
    try {
      await client.start();
      return client;
    } catch (error) {
      void offerSetting(
        `${command} did not start (${messageOf(error)}). Set ${pathSetting} to a gcs-lsp built for this machine.`,
      );
      return undefined;
    }
  }

  private async find(): Promise<string | undefined> {
    const setting = vscode.workspace.getConfiguration().get(pathSetting, "").trim();
    const places = setting ? placesOf(setting) : [this.context.asAbsolutePath("server/gcs-lsp")];
    for (const place of places) {
      if (await isProgram(place)) return place;
    }
    void offerSetting(
      setting
        ? `There is no program at "${setting}". Correct ${pathSetting}, or clear it to use the extension's own server.`
        : `This copy of the extension has no server. Build gcs-lsp, and set ${pathSetting} to it.`,
    );
    return undefined;
  }
}
