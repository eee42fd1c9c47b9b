// One sitting in VS Code, from an unfinished sketch to its plan. Each step goes on from the last.
import assert from "node:assert/strict";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import * as path from "node:path";
import { test } from "node:test";

import { startCodeServer } from "./code-server";
import { motionFiles, motionSteps } from "./motion-steps";
import { sketchingFiles, sketchingSteps } from "./sketching-steps";
import { until, Workbench, type Step } from "./workbench";

const bracket = `# A bracket with a round boss. It is not finished.
param width = 80 mm
param boss = 16 mm

point A = (0, 0)
point B near (80, 0)
point C near (28, 55)
point D near (0, 45)
point O near (16, 45)

segment foot(A, B)
segment slope(B, C)
arc head(O, C, D)
segment back(D, A)
circle bore(O) near radius 8

horizontal(foot)
vertical(back)
tangent(slope, head)
tangent(back, head)
length(foot) = width
radius(head) = boss

measure lean = angle(A, B, C)
`;

const mast = `space 3d
point F = (0, 0, 0)
point T = (0, 0, 60)
point E = (40, 0, 0)
point K near (0, 40, 30)
segment mast(F, T)
cylinder tube(mast) = radius 4
sphere lamp(T) = radius 9
plane ground = (0, 0, 0) normal (0, 0, 1)
distance(E, K) = 70
`;

const files = {
  "bracket.gcs": bracket,
  "link.gcs": "point P = (0, 0)\npoint Q near (30, 40)\nsegment link(P, Q)\nlength(link) = 50\n",
  "solid.gcs": mast,
  ...sketchingFiles,
  ...motionFiles,
};

const steps: Record<string, Step> = {
  async "an unfinished sketch gets a warning, and its free parts are marked"(ui) {
    await ui.open("bracket.gcs");
    await ui.run("View: Toggle Primary Side Bar Visibility");
    await ui.page.locator(".squiggly-warning").first().waitFor();
    await ui.status("under-constrained, 2 degrees of freedom").waitFor();
    await ui.page.locator(".codelens-decoration a", { hasText: "under-constrained" }).click();
    await ui.line("circle bore").locator(".mtki", { hasText: "bore" }).waitFor();
    await ui.entity("O", ".free").waitFor();
    await ui.entity("B", ".fixed").waitFor();
    await ui.dimension("R16").waitFor();
    await ui.goTo(13, 5);
    await ui.entity("head", ".selected").waitFor();
    await ui.screenshot("unfinished");
  },

  async "a click on an entity goes to its name"(ui) {
    await ui.page.mouse.click(...(await ui.placeOf("B")));
    await ui.page.locator(".line-numbers.active-line-number", { hasText: /^6$/ }).waitFor();
    await ui.entity("B", ".selected").waitFor();
    await ui.press("Select");
  },

  async "dragging a point rewrites its near, and one undo takes that back"(ui) {
    const [x, y] = await ui.placeOf("O");
    await ui.drag([x, y], 0, -30);
    await until("the point follows the pointer", async () => (await ui.placeOf("O"))[1] < y - 3);
    await ui.page.mouse.up();
    await ui.line("point O near (16, 45)").waitFor({ state: "detached" });
    await ui.line(/point\sO\snear\s\([\d.]+,\s[45][\d.]+\)/).waitFor();
    await ui.page.keyboard.press("Control+z");
    await ui.line("point O near (16, 45)").waitFor();
  },

  async "the quick fix makes it fully constrained, and the preview follows"(ui) {
    await ui.goTo(7, 7);
    await ui.quickFix(/./);
    await ui.status("under-constrained, 1 degree of freedom").waitFor();
    await ui.page
      .locator(".view-overlays [class*=TextEditorDecorationType]")
      .first()
      .waitFor({ state: "attached" });
    await ui.screenshot("new-lines");
    await ui.entity("O", ".fixed").waitFor();
    await ui.entity("bore", ".free").waitFor();
    await ui.goTo(15, 8);
    await ui.quickFix(/bore/);
    await ui.status("fully constrained").waitFor();
    await ui.page.locator(".squiggly-warning").first().waitFor({ state: "detached" });
    await ui.entity("bore", ".fixed").waitFor();
    await ui.screenshot("finished");
  },

  async "a slider tries another value, and says why there is no figure"(ui) {
    const width = ui.preview.getByRole("slider", { name: "width" });
    await width.fill("65");
    await ui.dimension("65").waitFor();
    // Each ends where it alone would fail, so it takes two.
    await width.press("End");
    await ui.preview.getByRole("slider", { name: "boss" }).press("Home");
    await ui.preview.getByText("With these values").waitFor();
    await ui.preview.getByRole("button", { name: "Reset boss" }).click();
    await ui.preview.getByRole("button", { name: "Reset width" }).click();
    await ui.dimension("80").waitFor();
  },

  async "the construction can be stepped through"(ui) {
    await ui.preview.getByRole("button", { name: "Next step" }).click();
    await ui.entity("C", ".unbuilt").waitFor();
    await ui.preview.getByRole("button", { name: "Next step" }).click();
    await ui.preview.getByText(/^2 of \d+$/).waitFor();
    await ui.screenshot("step");
    await ui.preview.getByRole("slider", { name: "Construction" }).press("End");
    await ui.entity("C", ":not(.unbuilt)").waitFor();
  },

  async "the view pans, zooms and fits"(ui) {
    const width = async (): Promise<number> => (await ui.placeOf("B"))[0] - (await ui.placeOf("A"))[0];
    await ui.preview.getByRole("button", { name: "Zoom out" }).click();
    const [x, y] = await ui.placeOf("A");
    await ui.drag([x + 40, y - 40], 0, 60);
    await ui.page.mouse.up();
    await until("the figure has moved", async () => (await ui.placeOf("A"))[1] > y + 5);
    const small = await width();
    await ui.page.mouse.wheel(0, 300);
    await until("the figure has shrunk", async () => (await width()) < 0.8 * small);
    await ui.preview.getByRole("button", { name: "Fit" }).click();
    await until("the figure has grown again", async () => (await width()) > 1.2 * small);
  },

  ...sketchingSteps,

  async "broken text keeps the last good figure, and a conflict is marked"(ui) {
    await ui.open("bracket.gcs");
    await ui.dimension("R16").waitFor();
    await ui.goTo(4, 1);
    await ui.page.keyboard.type("distance(A, B) =");
    await ui.status("has errors").waitFor();
    await ui.preview.getByText("last good figure").waitFor();
    await ui.dimension("80").waitFor();
    await ui.screenshot("broken");
    await ui.page.keyboard.type(" 70");
    await ui.status("constraints conflict").waitFor();
    await ui.dimension("70").waitFor();
    await ui.entity("B", ".conflict").waitFor();
    await ui.setTheme("Dark Modern");
    await ui.preview.locator("body.vscode-dark").waitFor();
    await ui.screenshot("conflict-dark");
  },

  async "the commands complete a file, compile it and show its plan"(ui, workspace) {
    await ui.open("link.gcs");
    await ui.entity("Q", ".free").waitFor();
    await ui.screenshot("unfinished-dark");
    await ui.run("GCS: Complete the Constraints");
    await ui.notification("Added 1 constraint").waitFor();
    await ui.entity("Q", ".fixed").waitFor();
    await ui.run("GCS: Compile to a Plan");
    await ui.notification("Wrote link.plan").waitFor();
    assert.match(await readFile(path.join(workspace, "link.plan"), "utf8"), /"format": "gcs-plan"/);
    await ui.run("GCS: Show the Plan");
    await ui.line(/\d\.\sQ:/).waitFor();
    await ui.screenshot("plan-dark");
  },

  async "a 3D figure can be orbited, and a point dragged in the plane of the view"(ui) {
    await ui.open("solid.gcs");
    await ui.run("GCS: Open Preview");
    await ui.entity("tube", ".cylinder").waitFor();
    await ui.dimension("70").waitFor();
    await ui.screenshot("solid-dark");
    const offset = async (axis: 0 | 1): Promise<number> =>
      (await ui.placeOf("E"))[axis] - (await ui.placeOf("F"))[axis];

    await ui.drag(await ui.placeOf("F"), 0, -170);
    await until("the figure is seen from below", async () => (await offset(1)) < 0);
    await ui.dimension("70").waitFor({ state: "detached" });
    await ui.page.mouse.up();
    await ui.dimension("70").waitFor();

    await ui.preview.getByRole("combobox", { name: "View" }).selectOption("Front");
    await until("the x axis is level", async () => Math.abs(await offset(1)) < 1);
    await ui.dimension("70").waitFor();
    const [left] = await ui.placeOf("F");
    await ui.page.keyboard.down("Shift");
    await ui.drag(await ui.placeOf("K"), 30, 0);
    await ui.page.mouse.up();
    await ui.page.keyboard.up("Shift");
    await until("the figure has moved", async () => (await ui.placeOf("F"))[0] > left + 20);

    await ui.drag(await ui.placeOf("K"), 20, 20);
    await ui.page.mouse.up();
    await ui.line("point K near (0, 40, 30)").waitFor({ state: "detached" });
    await ui.line(/point\sK\snear\s\([-\d.]+,\s4[\d.]+,\s[\d.]+\)/).waitFor();
  },

  ...motionSteps,

  async "a missing server gets a message that says what to do"(ui, workspace) {
    await mkdir(path.join(workspace, ".vscode"));
    await writeFile(path.join(workspace, ".vscode/settings.json"), '{"gcs.server.path": "missing/gcs-lsp"}');
    await ui.page.reload();
    await ui.open("link.gcs");
    await ui.notification("Correct gcs.server.path, or clear it").waitFor();
  },
};

test("the extension in VS Code", async (context) => {
  const server = await startCodeServer(files);
  context.after(() => server.stop());
  const ui = new Workbench(server.page);
  for (const [name, step] of Object.entries(steps)) {
    try {
      await step(ui, server.workspace);
    } catch (cause) {
      await ui.screenshot("failure");
      throw new Error(`It is not true that ${name}.`, { cause });
    }
    context.diagnostic(name);
  }
});
