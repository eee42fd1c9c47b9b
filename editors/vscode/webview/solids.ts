// The outlines of a 3D figure's shapes, in screen pixels.
import type { Point, Point3, Solid } from "../src/protocol";
import type { Camera } from "./camera";
import { pair, svg } from "./dom";
import type { View } from "./view";

/** The image of a circle: half of each axis, and the direction of the minor one. */
interface Ellipse {
  major: number;
  minor: number;
  angle: number;
}

function ellipseOf(radius: number, normal: Point3, view: View, camera: Camera): Ellipse {
  const [x, y] = camera.project(normal);
  const major = radius * view.scale;
  const facing = Math.abs(camera.depthOf(normal)) / (Math.hypot(...normal) || 1);
  return { major, minor: major * facing, angle: Math.atan2(-y, x) };
}

/** The far halves of an ellipse at two places, and the tangents that join them. */
function hullPath({ major, minor, angle }: Ellipse, first: Point, second: Point): string {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const at = ([x, y]: Point, along: number, across: number): string =>
    pair([x + along * minor * cos - across * major * sin, y + along * minor * sin + across * major * cos]);
  const arc = `A${pair([minor, major])} ${((angle * 180) / Math.PI).toFixed(3)} 0 1 `;
  const half = (center: Point, sense: number): string =>
    `${at(center, 0, -sense)}${arc}${at(center, sense, 0)}${arc}${at(center, 0, sense)}`;
  return `M${half(first, -1)}L${half(second, 1)}Z`;
}

function curve(d: string): SVGElement[] {
  return [svg("path", { class: "target", d }), svg("path", { class: "curve", d })];
}

/** Without the dot and the name of a point or a body. */
export function solidMarks(solid: Solid, view: View, camera: Camera): SVGElement[] {
  const place = (point: Point3): Point => view.toScreen(camera.project(point));
  const through = (...points: Point3[]): string => `M${points.map((point) => pair(place(point))).join("L")}`;
  // One of no length is a ball.
  const barrel = (from: Point3, to: Point3, radius: number): string => {
    const axis: Point3 = [to[0] - from[0], to[1] - from[1], to[2] - from[2]];
    const rim = ellipseOf(radius, axis, view, camera);
    const nearer = place(camera.depthOf(axis) > 0 ? to : from);
    if (Math.hypot(...axis) === 0) return hullPath({ ...rim, minor: rim.major }, nearer, nearer);
    return hullPath(rim, place(from), place(to)) + hullPath(rim, nearer, nearer);
  };
  const strokes = (all: Point3[][]): string => all.map((stroke) => through(...stroke)).join("");
  switch (solid.kind) {
    case "point":
      return [];
    case "body":
      return solid.strokes.length > 0
        ? curve(strokes(solid.strokes))
        : solid.ties.map((tie) => svg("path", { class: "faint", d: through(solid.at, tie) }));
    case "frame":
      return curve(
        strokes(solid.strokes) +
          solid.knuckles.map(({ from, to, radius }) => barrel(from, to, radius)).join(""),
      );
    case "segment":
    case "line":
      return curve(through(solid.from, solid.to));
    case "plane":
      return curve(`${through(...solid.corners)}Z`);
    case "sphere": {
      const center = place(solid.center);
      const equator = ellipseOf(solid.radius, [0, 0, 1], view, camera);
      return [
        ...curve(hullPath({ ...equator, minor: equator.major }, center, center)),
        svg("path", { class: "faint", d: hullPath(equator, center, center) }),
      ];
    }
    case "cylinder":
      return curve(barrel(solid.from, solid.to, solid.radius));
  }
}

/** The world's axes, in a corner. One that points at the viewer is left out. */
export function drawTriad(view: View, camera: Camera): SVGElement {
  const axes: Record<string, Point3> = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };
  const triad = svg("g", { class: "triad", transform: `translate(46 ${view.height - 66})` });
  for (const [name, axis] of Object.entries(axes)) {
    const [x, y] = camera.project(axis);
    const length = Math.hypot(x, y);
    if (length < 0.1) continue;
    const beyond = 26 + 8 / length;
    triad.append(
      svg("path", { d: `M0 0L${pair([26 * x, -26 * y])}` }),
      svg("text", { x: beyond * x, y: -beyond * y }, name),
    );
  }
  return triad;
}
