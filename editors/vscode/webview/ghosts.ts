// The constraints that completion would add, shown where they would act.
import type { Edits, Ghost, Point, Point3 } from "../src/protocol";
import { byId, html, svg } from "./dom";
import { apply, question } from "./host";

const rowHeight = 20;
const letterWidth = 6.4;

export class Ghosts {
  isOn = false;
  private found: (Edits & { ghosts: Ghost[] }) | undefined;
  private readonly acceptAll = html("button", { id: "accept-all", hidden: "" }, "Accept all");

  constructor(
    private readonly toScreen: (at: Point | Point3) => Point,
    private readonly advise: (text: string, isComplaint?: boolean) => void,
  ) {
    byId("tools", HTMLElement).append(this.acceptAll);
    this.acceptAll.addEventListener("click", () => {
      apply(this.found, true);
    });
  }

  /** For the present text. */
  async refresh(): Promise<void> {
    this.show(undefined);
    if (!this.isOn) return;
    const found = await question("gcs/ghosts", {}, (reason) => {
      this.advise(reason, true);
    });
    if (found)
      this.advise(found.ghosts.length > 0 ? "Click a suggestion to add it." : "There is nothing to add.");
    this.show(found);
  }

  accept(index: number): void {
    const ghost = this.found?.ghosts[index];
    if (this.found && ghost) apply({ version: this.found.version, edits: ghost.edits }, true);
  }

  /** One that would cover another goes below it. */
  redraw(): void {
    const limit = byId("canvas", SVGSVGElement).clientWidth;
    const boxes: { x: number; y: number; width: number }[] = [];
    const chips = (this.isOn ? (this.found?.ghosts ?? []) : []).map(({ text, at }, index) => {
      const anchor = this.toScreen(at ?? [0, 0]);
      const width = letterWidth * text.length + 12;
      const box = { x: Math.max(Math.min(anchor[0] + 14, limit - width - 4), 4), y: anchor[1] + 10, width };
      while (
        boxes.some(
          ({ x, y, width: own }) => Math.abs(y - box.y) < rowHeight && x < box.x + width && box.x < x + own,
        )
      )
        box.y += rowHeight / 4;
      boxes.push(box);
      return svg(
        "g",
        { class: "ghost", "data-ghost": index },
        svg("path", {
          d: `M${anchor.join(" ")}L${Math.min(Math.max(anchor[0], box.x), box.x + width)} ${box.y}`,
        }),
        svg("rect", { ...box, height: rowHeight - 3, rx: 8 }),
        svg("text", { x: box.x + width / 2, y: box.y + rowHeight / 2 - 2 }, text),
      );
    });
    byId("ghosts", SVGGElement).replaceChildren(...chips);
  }

  private show(found: typeof this.found): void {
    this.found = found;
    this.acceptAll.hidden = !this.isOn || !found?.ghosts.length;
    this.redraw();
  }
}
