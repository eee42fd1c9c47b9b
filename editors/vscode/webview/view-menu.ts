// The standard views of a 3D figure.
import type { Viewpoint } from "../src/protocol";
import { isometric, type Camera } from "./camera";
import { byId, html } from "./dom";

const views = new Map<string, Viewpoint>([
  ["Isometric", isometric],
  ["Front", { azimuth: 0, elevation: 0 }],
  ["Back", { azimuth: 180, elevation: 0 }],
  ["Left", { azimuth: -90, elevation: 0 }],
  ["Right", { azimuth: 90, elevation: 0 }],
  ["Top", { azimuth: 0, elevation: 90 }],
  ["Bottom", { azimuth: 0, elevation: -90 }],
]);
const otherView = "Custom";

export class ViewMenu {
  private readonly menu = byId("viewpoint", HTMLSelectElement);

  constructor(onChoice: (viewpoint: Viewpoint) => void) {
    this.menu.append(
      ...[...views.keys()].map((name) => html("option", {}, name)),
      html("option", { hidden: "" }, otherView),
    );
    this.menu.addEventListener("change", () => {
      const viewpoint = views.get(this.menu.value);
      if (viewpoint) onChoice(viewpoint);
    });
  }

  /** A flat figure has no camera, and no menu. */
  show(camera: Camera | undefined): void {
    this.menu.hidden = !camera;
    this.menu.value = [...views].find(([, viewpoint]) => camera?.isAt(viewpoint))?.[0] ?? otherView;
  }
}
