// Which part of the figure is on the screen.
import type { Bounds, Point } from "../src/protocol";

/** The pixels that are left around a fitted figure for its dimensions. */
const margin = 76;
/** How far the user can zoom from the fitted scale, either way. */
const zoomLimit = 1000;
/** For a file with nothing in it: about 100 units across. */
const emptyScale = 4;

export class View {
  /** Pixels to a unit of the figure. */
  scale = emptyScale;
  /** Whether the view adapts to the figure, as it does until the user pans or zooms. */
  following = true;
  private fittedScale = emptyScale;
  /** In pixels, for dimensions that have needed more than the margin. */
  private spare = 0;
  private center: Point = [0, 0];
  private size: Point = [1, 1];

  /** Longer than any line across the screen. */
  get reach(): number {
    return this.size[0] + this.size[1];
  }

  get middle(): Point {
    return [this.size[0] / 2, this.size[1] / 2];
  }

  get height(): number {
    return this.size[1];
  }

  /** The upper left corner stays, so that controls which appear below do not move the figure under the pointer. */
  resize(width: number, height: number): void {
    this.center = this.toFigure([width / 2, height / 2]);
    this.size = [width, height];
  }

  toScreen([x, y]: Point): Point {
    const [left, top] = this.middle;
    return [left + (x - this.center[0]) * this.scale, top - (y - this.center[1]) * this.scale];
  }

  toFigure([x, y]: Point): Point {
    const [left, top] = this.middle;
    return [this.center[0] + (x - left) / this.scale, this.center[1] - (y - top) / this.scale];
  }

  pan(dx: number, dy: number): void {
    this.center = [this.center[0] - dx / this.scale, this.center[1] + dy / this.scale];
    this.following = false;
  }

  /** What lies at the screen point `about` stays there. */
  zoom(factor: number, about: Point): void {
    const anchor = this.toFigure(about);
    this.scale = Math.min(
      Math.max(this.scale * factor, this.fittedScale / zoomLimit),
      this.fittedScale * zoomLimit,
    );
    const [x, y] = this.toScreen(anchor);
    this.pan(about[0] - x, about[1] - y);
  }

  fit(bounds: Bounds): void {
    const { low, high } = bounds;
    this.center = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2];
    this.scale = this.fittedScale = this.scaleFor(bounds);
    this.following = true;
  }

  /** With the origin towards the lower left, where a drawing would start. */
  clear(): void {
    this.scale = this.fittedScale = emptyScale;
    this.center = [this.size[0] / 3 / emptyScale, this.size[1] / 5 / emptyScale];
    this.following = true;
    this.spare = 0;
  }

  /** Widens the margin if one of these points lacks room for its text. Returns whether it did. */
  makeRoomFor(points: Point[]): boolean {
    const lack = points.reduce((most, point) => {
      const [x, y] = this.toScreen(point);
      return Math.max(most, 22 - Math.min(x, this.size[0] - x), 12 - Math.min(y, this.size[1] - y));
    }, 0);
    const before = this.margin;
    if (lack > 1) this.spare += lack + 4;
    return this.margin > before;
  }

  /** A small change to the figure is easier to see if the view holds still. */
  suits(bounds: Bounds): boolean {
    const inside = (point: Point): boolean => {
      const [x, y] = this.toScreen(point);
      return Math.min(x, y, this.size[0] - x, this.size[1] - y) >= this.margin / 2;
    };
    return inside(bounds.low) && inside(bounds.high) && this.scale > 0.9 * this.scaleFor(bounds);
  }

  private get margin(): number {
    return Math.min(Math.min(margin, Math.min(...this.size) / 4) + this.spare, Math.min(...this.size) / 2.8);
  }

  private scaleFor({ low, high }: Bounds): number {
    const along = (axis: 0 | 1): number => (this.size[axis] - 2 * this.margin) / (high[axis] - low[axis]);
    const scale = Math.min(along(0), along(1));
    return Number.isFinite(scale) && scale > 0 ? scale : 1;
  }
}
