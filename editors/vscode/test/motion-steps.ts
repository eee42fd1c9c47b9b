// The part of the sitting that plays a mechanism, and looks at its other solutions.
import assert from "node:assert/strict";

import { until, type Step, type Workbench } from "./workbench";

export const motionFiles = {
  "parallelogram.gcs": `param crank = 60 deg
point A = (0, 0)
point D = (80, 0)
point B = (30 * cos(crank), 30 * sin(crank))
point C near (95, 26)
point P near (55, 56)
segment left(A, B)
segment right(D, C); length(right) = 30
polygon coupler(B, C, P)
distance(B, C) = 80; distance(B, P) = 50; distance(C, P) = 50
`,
};

async function crankAngle(ui: Workbench): Promise<number> {
  return Number(await ui.preview.getByRole("slider", { name: "crank" }).inputValue());
}

/** In pixels. */
async function rise(ui: Workbench, from: string, to: string): Promise<number> {
  return (await ui.placeOf(from))[1] - (await ui.placeOf(to))[1];
}

export const motionSteps: Record<string, Step> = {
  async "a point's path is traced, and a parallelogram that is played stays one"(ui) {
    await ui.open("parallelogram.gcs");
    await ui.entity("right").waitFor();
    await ui.settle("P");
    await ui.page.mouse.click(...(await ui.placeOf("P")));
    await ui.entity("P", ".picked").waitFor();
    await ui.page.keyboard.press("t");
    await ui.preview.locator('.trace[data-name="P"]').waitFor();

    await ui.preview.getByRole("button", { name: "Play crank" }).press("Enter");
    await until("the crank has passed the change point", async () => {
      const angle = await crankAngle(ui);
      if (angle < 200 || angle > 300) return false;
      await ui.preview.getByRole("button", { name: "Pause crank" }).press("Enter");
      const paused = await crankAngle(ui);
      if (paused > 200 && paused < 340) return true;
      await ui.press("Play crank");
      return false;
    });
    await ui.dimension("80").waitFor();
    await ui.settle("C");
    assert.ok((await rise(ui, "A", "B")) < -10);
    assert.ok(Math.abs(await rise(ui, "B", "C")) < 1);
    await ui.screenshot("motion-dark");
  },

  async "the solutions can be paged through, and one adopted"(ui) {
    await ui.press("Other solutions");
    await ui.preview.getByText("1 of 4").waitFor();
    await ui.preview.getByText("There are no others.").waitFor();
    await ui.settle("C");
    for (let page = 2; (await rise(ui, "D", "C")) > 0; page++) {
      assert.ok(page <= 4);
      await ui.press("Next solution");
      await ui.preview.getByText(`${page} of 4`).waitFor();
      await ui.settle("C");
    }
    await ui.screenshot("solutions-dark");
    await ui.press("Adopt");
    await ui.line(/point\sC\snear\s\([\d.]+,\s-[\d.]+\)/).waitFor();
    await ui.preview.locator("#solutions").waitFor({ state: "hidden" });
    await ui.settle("C");
    assert.ok((await rise(ui, "D", "C")) < 0);
  },
};
