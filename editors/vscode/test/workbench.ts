// What a user can do and see in VS Code's window.
import { mkdir } from "node:fs/promises";
import * as path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { FrameLocator, Locator, Page } from "playwright-core";

import { patience, required } from "./code-server";

export type Step = (ui: Workbench, workspace: string) => Promise<void>;

export async function until(what: string, holds: () => Promise<boolean>): Promise<void> {
  const deadline = Date.now() + patience;
  while (!(await holds())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting until ${what}.`);
    await sleep(100);
  }
}

async function appears(locator: Locator): Promise<boolean> {
  return locator.waitFor({ timeout: 5000 }).then(
    () => true,
    () => false,
  );
}

export class Workbench {
  readonly preview: FrameLocator;
  private readonly editor: Locator;

  constructor(readonly page: Page) {
    this.preview = page.frameLocator("iframe.webview").frameLocator("#active-frame");
    this.editor = page.locator(".editor-group-container").first();
  }

  /** A window that is still restoring its editors may put one of those in front. */
  async open(file: string): Promise<void> {
    await until(`${file} is in front`, async () => {
      await this.focusEditors();
      await this.pick(file, file);
      return appears(this.editor.locator(".tab.active", { hasText: file }));
    });
    await this.editor.locator(".view-line").first().waitFor();
  }

  async run(command: string): Promise<void> {
    await this.pick(`>${command}`, command);
  }

  /** Early on, the window may ignore a key, or not yet list a command. The preview may take the focus. */
  private async pick(typed: string, label: string): Promise<void> {
    const input = this.page.locator(".quick-input-box input");
    await until(`${label} is offered`, async () => {
      await this.page.keyboard.press("F1");
      if (!(await appears(input))) return false;
      return input.fill(typed, { timeout: 5000 }).then(
        () => this.choose(label),
        () => false,
      );
    });
  }

  private async choose(label: string): Promise<boolean> {
    const row = this.page.locator(".quick-input-list .monaco-list-row", { hasText: label }).first();
    return row.click({ timeout: 5000 }).then(
      () => true,
      () => false,
    );
  }

  async focusEditors(): Promise<void> {
    const tab = this.editor.locator(".tab.active");
    await ((await tab.count()) > 0 ? tab : this.editor).click();
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.focusEditors();
    await this.pick(`:${line}:${column}`, `line ${line}`);
    await this.status(`Ln ${line}, Col ${column}`).waitFor();
  }

  async quickFix(title: RegExp): Promise<void> {
    const action = this.page.locator(".action-widget .monaco-list-row.focused", { hasText: title });
    await until(`the fix ${title.source} is offered first`, async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+.");
      return appears(action);
    });
    await this.screenshot("quick-fix");
    await this.page.keyboard.press("Enter");
  }

  async setTheme(name: string): Promise<void> {
    await this.run("Preferences: Color Theme");
    await this.pickFrom("Select Color Theme", name);
  }

  async pickFrom(prompt: string, name: string): Promise<void> {
    await this.page.getByPlaceholder(prompt).fill(name);
    await until(`${name} is offered`, () => this.choose(name));
  }

  status(text: string | RegExp): Locator {
    return this.page.locator(".statusbar-item", { hasText: text });
  }

  notification(text: string): Locator {
    return this.page.locator(".notification-list-item-message", { hasText: text });
  }

  /** The editor shows spaces as no-break spaces, which a pattern must match with `\s`. */
  line(text: string | RegExp): Locator {
    return this.page.locator(".view-line", { hasText: text }).first();
  }

  entity(name: string, classes = ""): Locator {
    return this.preview.locator(`.entity[data-name="${name}"]${classes}`);
  }

  dimension(text: string): Locator {
    return this.preview.locator(".dimension text").getByText(text, { exact: true });
  }

  /** Where a point is in the window. The drawing may be replaced while it is being measured. */
  async placeOf(point: string): Promise<[number, number]> {
    for (const deadline = Date.now() + patience; Date.now() < deadline;) {
      const box = await this.entity(point).locator(".dot").boundingBox();
      if (box) return [box.x + box.width / 2, box.y + box.height / 2];
    }
    throw new Error(`${point} is not on the screen.`);
  }

  async drag([x, y]: [number, number], dx: number, dy: number): Promise<void> {
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + dx, y + dy, { steps: 4 });
  }

  /** A place on a curve in the window, clear of its markers. */
  async placeOn(curve: string): Promise<[number, number]> {
    const [x, y] = await this.entity(curve)
      .locator(".curve")
      .evaluate((path) => {
        const curved = path as unknown as {
          getTotalLength(): number;
          getPointAtLength(at: number): { x: number; y: number };
        };
        const middle = curved.getPointAtLength(0.37 * curved.getTotalLength());
        return [middle.x, middle.y] as const;
      });
    const [left, top] = await this.onCanvas(0, 0);
    return [left + x, top + y];
  }

  async onCanvas(x: number, y: number): Promise<[number, number]> {
    const box = await this.preview.locator("#canvas").boundingBox();
    if (!box) throw new Error("The figure is not on the screen.");
    return [box.x + x, box.y + y];
  }

  async press(button: string | RegExp): Promise<void> {
    await this.preview.getByRole("button", { name: button, exact: true }).click();
  }

  /** Waits until the figure has stopped moving on the screen. */
  async settle(point: string): Promise<void> {
    let last = "";
    await until("the figure is still", async () => {
      await sleep(300);
      const before = last;
      last = String(await this.placeOf(point));
      return last === before;
    });
  }

  async screenshot(name: string): Promise<void> {
    const folder = required("GCS_SCREENSHOTS");
    await mkdir(folder, { recursive: true });
    await this.page.screenshot({ path: path.join(folder, `${name}.png`) });
  }
}
