// A real VS Code with the packed extension installed: code-server on the loopback address, shown by Chromium.
import { execFile, spawn } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { mkdir, mkdtemp, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import { chromium, type Page } from "playwright-core";

/** How long anything may take. It is generous, since it only runs out when a test fails. */
export const patience = Number(process.env.GCS_PATIENCE ?? 120_000);

export interface CodeServer {
  page: Page;
  workspace: string;
  stop(): Promise<void>;
}

const settings = {
  "editor.minimap.enabled": false,
  "editor.fontSize": 13,
  "editor.fontFamily": "DejaVu Sans Mono",
  "breadcrumbs.enabled": false,
  "files.autoSave": "off",
  "git.enabled": false,
  "window.commandCenter": false,
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.colorTheme": "Default Light Modern",
};

export function required(variable: string): string {
  const value = process.env[variable];
  if (!value) throw new Error(`${variable} is not set. Run this test with scripts/test-vscode.`);
  return value;
}

function findChromium(): string {
  const places = (process.env.PATH ?? "")
    .split(path.delimiter)
    .map((folder) => path.join(folder, "chromium"));
  const found = places.find((place) => existsSync(place));
  if (!found) throw new Error("There is no chromium on the PATH.");
  return found;
}

export async function startCodeServer(files: Record<string, string>): Promise<CodeServer> {
  const home = await mkdtemp(path.join(tmpdir(), "gcs-vscode-"));
  const workspace = path.join(home, "sketches");
  await mkdir(workspace);
  await mkdir(path.join(home, "data/User"), { recursive: true });
  await writeFile(path.join(home, "data/User/settings.json"), JSON.stringify(settings));
  await writeFile(path.join(home, "config.yaml"), "auth: none\n");
  for (const [name, text] of Object.entries(files)) await writeFile(path.join(workspace, name), text);

  const env = { PATH: process.env.PATH, HOME: home, TMPDIR: home, EXTENSIONS_GALLERY: "{}" };
  const entry = [
    path.join(required("GCS_CODE_SERVER"), "out/node/entry.js"),
    `--config=${home}/config.yaml`,
    `--user-data-dir=${home}/data`,
    `--extensions-dir=${home}/extensions`,
  ];
  await promisify(execFile)(process.execPath, [...entry, `--install-extension=${required("GCS_VSIX")}`], {
    env,
    timeout: patience,
  });

  const disabled = ["telemetry", "update-check", "workspace-trust", "proxy"].map(
    (name) => `--disable-${name}`,
  );
  // In a process group of its own, so that its extension host and gcs-lsp can be ended with it.
  const server = spawn(process.execPath, [...entry, "--bind-addr=127.0.0.1:0", ...disabled], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const cleanUp = (): void => {
    process.off("exit", cleanUp);
    try {
      if (server.pid) process.kill(-server.pid, "SIGKILL");
    } catch {
      // The group has ended by itself.
    }
    rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  };
  process.on("exit", cleanUp);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => process.exit(1));

  const address = new Promise<string>((resolve, reject) => {
    let log = "";
    const read = (chunk: Buffer): void => {
      log += chunk.toString();
      const found = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(log)?.[1];
      if (found) resolve(found);
    };
    const fail = (): void => {
      reject(new Error(`code-server did not start:\n${log}`));
    };
    server.stdout.on("data", read);
    server.stderr.on("data", read);
    server.on("exit", fail);
    setTimeout(fail, patience).unref();
  });

  try {
    const url = `${await address}/?folder=${encodeURIComponent(workspace)}`;
    const browser = await chromium.launch({
      executablePath: findChromium(),
      timeout: patience,
      args: [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    });
    const stop = (): Promise<void> => browser.close().finally(cleanUp);
    try {
      const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
      page.setDefaultTimeout(patience);
      await page.goto(url);
      return { page, workspace, stop };
    } catch (error) {
      await stop();
      throw error;
    }
  } catch (error) {
    cleanUp();
    throw error;
  }
}
