// The part of the sitting that makes a figure in the preview, and moves one.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import * as path from "node:path";

import { until, type Step, type Workbench } from "./workbench";

export const sketchingFiles = {
  "plate.gcs": "",
  "linkage.gcs": `point A = (0, 0)
point D = (80, 0)
point B near (0, 20)
point C near (63, 47)
point P near (20, 62)
segment crank(A, B); length(crank) = 20
segment rocker(D, C); length(rocker) = 50
polygon coupler(B, C, P)
distance(B, C) = 70; distance(B, P) = 46; distance(C, P) = 46
`,
};

const plate = `param width = 90

point A = (0, 0)
point B near (90, 0)
point C near (90, 50)
point D near (0, 50)
point E near (25, 25)

segment bottom(A, B)
segment right(B, C)
segment top(C, D)
segment left(D, A)
fillet corner(right, top) = radius 12
circle hole(E) near radius 8

horizontal(bottom); horizontal(top)
vertical(left); vertical(right)
length(bottom) = width
length(left) = 50
diameter(hole) = 16
`;

async function saved(ui: Workbench, file: string): Promise<string> {
  await ui.run("File: Save All Files");
  await ui.page.locator(".tab.dirty", { hasText: path.basename(file) }).waitFor({ state: "detached" });
  return readFile(file, "utf8");
}

async function dimension(ui: Workbench, curve: string, offer: string, shown: string): Promise<void> {
  await ui.settle("A");
  await ui.page.mouse.click(...(await ui.placeOn(curve)));
  await ui.preview.getByRole("button", { name: offer }).waitFor();
  await ui.screenshot(`offers-${curve}`);
  await ui.press(offer);
  await ui.dimension(shown).waitFor();
}

export const sketchingSteps: Record<string, Step> = {
  async "a plate with a round corner and a hole is drawn by mouse alone"(ui) {
    await ui.open("plate.gcs");
    await ui.run("GCS: Open Preview");
    await ui.preview.getByText("Choose a tool").waitFor();
    await ui.screenshot("empty");
    const axes = (await ui.preview.locator(".axes").getAttribute("d")) ?? "";
    const [, y = 0, x = 0] = (/M0 ([\d.]+)H[\d.]+M([\d.]+)/.exec(axes) ?? []).map(Number);
    const origin = await ui.onCanvas(x, y);
    // An empty sheet has four pixels to a millimetre. No click is quite where it is meant.
    const at = (right: number, up: number): [number, number] => [
      origin[0] + 4 * right + 1,
      origin[1] - 4 * up - 1,
    ];
    const stroke = async (
      tool: string,
      from: [number, number],
      to: [number, number],
      made: string,
    ): Promise<void> => {
      await ui.press(tool);
      await ui.page.mouse.click(...from);
      await ui.page.mouse.move(...to, { steps: 5 });
      await ui.preview.locator("#draft .curve").first().waitFor({ state: "attached" });
      await ui.screenshot(`drawing-${made}`);
      await ui.page.mouse.click(...to);
      await ui.entity(made).waitFor({ state: "attached" });
    };
    await stroke("Rectangle", at(0, 0), at(80, 50), "bottom");
    await stroke("Fillet", at(80, 50), at(76.2, 46.25), "corner");
    await stroke("Circle", at(25, 25), at(33, 25), "hole");
    await ui.press("Select");
  },

  async "it is dimensioned from the figure, and told what would be redundant"(ui) {
    await dimension(ui, "bottom", "length 80", "80");
    await ui.settle("A");
    await ui.page.mouse.click(...(await ui.placeOn("top")));
    await ui.preview.getByRole("button", { name: "horizontal follows already" }).waitFor();
    await ui.preview.getByRole("button", { name: "vertical would conflict" }).waitFor();
    await ui.press("Select");
    await dimension(ui, "left", "length 50", "50");
    await dimension(ui, "hole", "diameter 16", "Ø16");
  },

  async "a dimension is changed in the figure, and turned into a param"(ui, workspace) {
    await ui.settle("A");
    await ui.dimension("80").click();
    await ui.preview.getByRole("textbox", { name: "Value" }).fill("90");
    await ui.page.keyboard.press("Enter");
    await ui.dimension("90").waitFor();
    await ui.settle("A");
    await ui.dimension("90").click();
    await ui.press("Param");
    await ui.page.keyboard.type("width");
    await ui.screenshot("naming");
    await ui.page.keyboard.press("Enter");
    await ui.preview.getByRole("slider", { name: "width" }).waitFor();
    assert.equal(await saved(ui, path.join(workspace, "plate.gcs")), plate);
  },

  async "suggestions appear as ghosts, and a quick fix finishes it"(ui) {
    await ui.press("Suggest");
    await ui.preview.locator(".ghost").nth(1).waitFor();
    await ui.screenshot("ghosts");
    await ui.preview.locator(".ghost rect").first().click({ force: true });
    await ui.status("1 degree of freedom").waitFor();
    await ui.press("Suggest");
    await ui.goTo(14, 8);
    await ui.quickFix(/Add/);
    await ui.status("fully constrained").waitFor();
  },

  async "a slider's value is written to the file, and a DXF is exported"(ui, workspace) {
    await ui.preview.getByRole("slider", { name: "width" }).fill("100");
    await ui.press("Write width");
    await ui.line("param width = 100").waitFor();
    await ui.settle("A");
    await ui.screenshot("plate");
    await ui.preview.getByRole("combobox", { name: "Export" }).selectOption("DXF");
    await ui.notification("Wrote plate.dxf").waitFor();
    const dxf = await readFile(path.join(workspace, "plate.dxf"), "utf8");
    assert.deepEqual(
      ["LINE", "ARC", "CIRCLE"].map((kind) => dxf.split(/\r?\n/).filter((line) => line === kind).length),
      [4, 1, 1],
    );
  },

  async "the keyboard draws, selects, deletes and undoes"(ui) {
    await ui.press("Select");
    const keys = async (...all: string[]): Promise<void> => {
      for (const key of all) await ui.page.keyboard.press(key);
    };
    await keys("c", "ArrowRight", "ArrowRight", "ArrowRight", "Enter", "ArrowRight", "ArrowRight", "Enter");
    await ui.entity("hole2").waitFor();
    await keys("Escape", "Enter");
    await ui.entity("hole2", ".picked").waitFor();
    await ui.setTheme("Dark High Contrast");
    await ui.preview.locator("body.vscode-high-contrast").waitFor();
    await ui.screenshot("high-contrast");
    await ui.press("Delete");
    await ui.entity("F").waitFor({ state: "detached" });
    await keys("Control+z");
    await ui.entity("hole2").waitFor();
    await ui.setTheme("Light Modern");
  },

  async "typing is not held up by suggestions, and a relation comes with its operands"(ui) {
    await ui.goTo(2, 1);
    for (const line of ["param t = 6 mm", "measure m = x(B) - width"]) {
      await ui.page.keyboard.type(line, { delay: 60 });
      await ui.page.waitForTimeout(700);
      await ui.page.keyboard.press("Enter");
    }
    await ui.status("Ln 4, Col 1").waitFor();
    await ui.page.keyboard.type("perpen", { delay: 60 });
    await ui.page.locator(".suggest-widget .monaco-list-row.focused", { hasText: "perpendicular" }).waitFor();
    await ui.page.keyboard.press("Enter");
    await ui.line(/perpendicular\(.*\)/).waitFor();
    await ui.page.locator(".parameter-hints-widget.visible").waitFor();
    await ui.screenshot("operands");
    await ui.page.keyboard.press("Escape");
    await ui.run("File: Revert File");
  },

  async "a crank is dragged through a whole turn, and the linkage keeps its shape"(ui, workspace) {
    await ui.open("linkage.gcs");
    await ui.entity("crank").waitFor({ state: "attached" });
    await ui.settle("A");
    const [[x, y], start, apex] = [await ui.placeOf("A"), await ui.placeOf("B"), await ui.placeOf("P")];
    const radius = Math.hypot(start[0] - x, start[1] - y);
    const first = Math.atan2(y - start[1], start[0] - x);
    const apart = (a: number[], b: number[]): number =>
      Math.hypot((a[0] ?? 0) - (b[0] ?? 0), (a[1] ?? 0) - (b[1] ?? 0));
    await ui.page.mouse.move(...start);
    await ui.page.mouse.down();
    for (let turn = 1; turn <= 15; ++turn) {
      const angle = first + (turn * Math.PI) / 6;
      const to: [number, number] = [x + radius * Math.cos(angle), y - radius * Math.sin(angle)];
      await ui.page.mouse.move(...to, { steps: 2 });
      await until("the crank is under the pointer", async () => apart(await ui.placeOf("B"), to) < 2);
      if (turn === 12) assert.ok(apart(await ui.placeOf("P"), apex) < 3);
    }
    await ui.screenshot("crank");
    await ui.page.mouse.up();
    await ui.line("point P near (20, 62)").waitFor({ state: "detached" });
    assert.match(
      await saved(ui, path.join(workspace, "linkage.gcs")),
      /point B near \(-(20|19\.9), -?[01](\.\d)?\)/,
    );
  },

  async "the preview comes back after a reload, and shows an untitled file"(ui) {
    await ui.page.reload();
    await ui.preview.locator(".entity").first().waitFor({ state: "attached" });
    await ui.open("linkage.gcs");
    await ui.entity("rocker").waitFor({ state: "attached" });
    await ui.run("GCS: New Sketch");
    await ui.preview.getByText("Choose a tool").waitFor();
    await ui.focusEditors();
    await ui.page.keyboard.insertText("point Z near (3, 4)\n");
    await ui.entity("Z").waitFor();
    await ui.run("View: Revert and Close Editor");
  },

  async "the walkthrough opens the bicycle, whose cranks turn"(ui) {
    await ui.focusEditors();
    await ui.run("Welcome: Open Walkthrough");
    await ui.pickFrom("Select a walkthrough", "Get started with GCS");
    await ui.page.getByText("Finish a figure").first().click();
    await ui.page.getByText("Open the Bicycle").waitFor();
    await ui.screenshot("walkthrough");
    await ui.page.getByText("Open the Bicycle").click();
    await ui.entity("cranks.right_eye").waitFor({ state: "attached" });
    await ui.preview.getByRole("combobox", { name: "View" }).selectOption("Front");
    await ui.settle("cranks.right_eye");
    const [, before] = await ui.placeOf("cranks.left_eye");
    await ui.drag(await ui.placeOf("cranks.right_eye"), -10, -50);
    await until(
      "the other crank has gone down",
      async () => (await ui.placeOf("cranks.left_eye"))[1] > before + 10,
    );
    await ui.screenshot("bicycle");
    await ui.page.keyboard.press("Escape");
    await ui.page.mouse.up();
    await ui.focusEditors();
    await ui.run("View: Revert and Close Editor");
  },
};
