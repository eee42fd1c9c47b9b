// A drawing tool at work. The server snaps each click, and says what to show and when the thing is whole.
import type { Draft, Point, Tool } from "../src/protocol";
import { byId, svg } from "./dom";
import { shapeMarks } from "./drawing";
import { apply, question } from "./host";
import type { View } from "./view";

/** What to do next, by the number of clicks so far. */
const advice: Record<Tool, string[]> = {
  point: ["Click to place a point."],
  polyline: [
    "Click the start.",
    "Click the next corner.",
    "Click on, or click the last corner again to end.",
  ],
  rectangle: ["Click a corner.", "Click the opposite corner."],
  circle: ["Click the centre.", "Click the rim."],
  arc: ["Click one end.", "Click the other end.", "Click a point between them."],
  fillet: ["Click a corner of two segments.", "Move inward, and click."],
};

export class Pencil {
  tool: Tool | undefined;
  private clicks: Point[] = [];
  private draft: Draft | undefined;
  private pointer: Point | undefined;
  private isHovering = false;
  private isOutdated = false;
  /** Clicks are answered in their order. */
  private queue = Promise.resolve();

  constructor(
    private readonly view: View,
    private readonly advise: (text: string, isComplaint?: boolean) => void,
  ) {}

  get isDrawing(): boolean {
    return this.clicks.length > 0;
  }

  choose(tool: Tool | undefined): void {
    this.tool = tool;
    this.restart();
  }

  click(at: Point): void {
    const click = this.view.toFigure(at);
    this.queue = this.queue.then(() => {
      const last = this.clicks.at(-1);
      const isAgain =
        last !== undefined && this.view.scale * Math.hypot(click[0] - last[0], click[1] - last[1]) < 8;
      return isAgain && this.tool === "polyline" ? this.submit(true) : this.submit(false, click);
    });
  }

  /** Keeps what a polyline has so far, and drops anything else. */
  end(): void {
    this.queue = this.queue.then(async () => {
      if (this.tool === "polyline") await this.submit(true);
      else this.restart();
    });
  }

  hover(at: Point): void {
    this.pointer = this.view.toFigure(at);
    void this.followPointer();
  }

  redraw(): void {
    const hints = new Map<string, { at: Point; words: string[] }>();
    for (const { text, at } of this.draft?.hints ?? [])
      hints.set(String(at), { at, words: [...(hints.get(String(at))?.words ?? []), text] });
    byId("draft", SVGGElement).replaceChildren(
      ...(this.draft?.shapes ?? []).flatMap((shape) => shapeMarks(shape, "", this.view)),
      ...[...hints.values()].map(({ at, words }) => {
        const [x, y] = this.view.toScreen(at);
        return svg("text", { x: x + 12, y: y - 14 }, words.join(", "));
      }),
    );
  }

  /** One request is under way at a time, so a slow figure skips frames. */
  private async followPointer(): Promise<void> {
    this.isOutdated = true;
    if (this.isHovering) return;
    this.isHovering = true;
    while (this.isOutdated && this.tool && this.pointer) {
      this.isOutdated = false;
      const { tool, clicks } = this;
      const draft = await question("gcs/draw", {
        tool,
        clicks: [...clicks, this.pointer],
        resolution: 1 / this.view.scale,
        hover: true,
      });
      if (tool === this.tool && clicks === this.clicks) this.show(draft);
    }
    this.isHovering = false;
  }

  private async submit(end: boolean, click?: Point): Promise<void> {
    const { tool } = this;
    if (!tool || (!click && this.clicks.length === 0)) return;
    const clicks = click ? [...this.clicks, click] : this.clicks;
    const draft = await question(
      "gcs/draw",
      { tool, clicks, resolution: 1 / this.view.scale, end },
      (reason) => {
        this.restart();
        this.advise(reason, true);
      },
    );
    if (!draft || tool !== this.tool) return;
    if (draft.edits) {
      apply({ version: draft.version, edits: draft.edits });
      this.restart();
    } else {
      this.clicks = clicks;
      this.show(draft);
      void this.followPointer();
      this.advise(advice[tool][clicks.length] ?? advice[tool].at(-1) ?? "");
    }
  }

  private restart(): void {
    this.clicks = [];
    this.show(undefined);
    this.advise(this.tool ? (advice[this.tool][0] ?? "") : "");
  }

  private show(draft: Draft | undefined): void {
    this.draft = draft;
    this.redraw();
  }
}
