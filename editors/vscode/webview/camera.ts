// The parallel projection of a 3D figure, with z up. It is the one for which the server lays out dimensions.
import type { Point, Point3, Viewpoint } from "../src/protocol";

export const isometric: Viewpoint = { azimuth: 45, elevation: 35.264389682754654 };

function dot(a: Point3, b: Point3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** The directions that point right, up, and out of the screen. */
function axesFor({ azimuth, elevation }: Viewpoint): [Point3, Point3, Point3] {
  const [around, above] = [(azimuth * Math.PI) / 180, (elevation * Math.PI) / 180];
  const [cos, sin] = [Math.cos(around), Math.sin(around)];
  return [
    [cos, sin, 0],
    [-sin * Math.sin(above), cos * Math.sin(above), Math.cos(above)],
    [sin * Math.cos(above), -cos * Math.cos(above), Math.sin(above)],
  ];
}

export class Camera {
  private current = isometric;
  private axes = axesFor(isometric);

  get viewpoint(): Viewpoint {
    return this.current;
  }

  moveTo(viewpoint: Viewpoint): void {
    this.current = viewpoint;
    this.axes = axesFor(viewpoint);
  }

  isAt({ azimuth, elevation }: Viewpoint): boolean {
    return Math.hypot(azimuth - this.current.azimuth, elevation - this.current.elevation) < 1e-9;
  }

  /** Into the plane of the view. */
  project(point: Point3): Point {
    return [dot(this.axes[0], point), dot(this.axes[1], point)];
  }

  /** Out of the screen. */
  get direction(): Point3 {
    return this.axes[2];
  }

  /** It grows toward the viewer. */
  depthOf(point: Point3): number {
    return dot(this.axes[2], point);
  }

  /** The point that is seen at a place in the view's plane, and lies as deep as `other`. */
  unproject([x, y]: Point, other: Point3): Point3 {
    const [right, up, out] = this.axes;
    const along = (axis: 0 | 1 | 2): number =>
      x * right[axis] + y * up[axis] + this.depthOf(other) * out[axis];
    return [along(0), along(1), along(2)];
  }
}
