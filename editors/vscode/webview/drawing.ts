// The figure as SVG, in screen pixels, so that strokes and text keep their size at any zoom.
import type { Position, Range } from "vscode-languageserver-types";

import type {
  Dimension,
  Entity,
  Figure,
  Guide,
  Marker,
  Point,
  Round,
  Shape,
  Straight,
} from "../src/protocol";
import type { Camera } from "./camera";
import { pair, svg } from "./dom";
import type { Path } from "./player";
import { drawTriad, solidMarks } from "./solids";
import type { View } from "./view";

export interface Emphasis {
  cursor: Position | undefined;
  /** The last step that is shown as built, if the user is stepping through them. */
  step: number | undefined;
  picked: { entities: string[]; statement: number | undefined };
  paths: Path[];
}

const signs: Record<string, string> = {
  horizontal: "―",
  vertical: "|",
  parallel: "∥",
  perpendicular: "⊥",
  tangent: "T",
  equal: "=",
  on: "∈",
  within: "∈",
  coincident: "≡",
  concentric: "◎",
  midpoint: "½",
  symmetric: "⇔",
  fix: "⚓",
};

const stateWords = { fixed: "fixed", free: "free to move", conflict: "in conflict" };

function segmentPath({ from, to }: Straight, view: View): string {
  return `M${pair(view.toScreen(from))}L${pair(view.toScreen(to))}`;
}

function linePath({ from, to }: Straight, view: View): string {
  const angle = Math.atan2(from[1] - to[1], to[0] - from[0]);
  const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
  const [x, y] = view.toScreen(from);
  const nearest = (view.middle[0] - x) * dx + (view.middle[1] - y) * dy;
  const at = (distance: number): string => pair([x + distance * dx, y + distance * dy]);
  return `M${at(nearest - view.reach)}L${at(nearest + view.reach)}`;
}

/** In quarters, since SVG finds an arc's centre from its ends, which fails near a half or a whole turn. */
function roundPath({ center, radius, start, sweep }: Round, view: View): string {
  const at = (quarter: number): string => {
    const angle = ((start + (sweep * quarter) / 4) * Math.PI) / 180;
    return pair(view.toScreen([center[0] + radius * Math.cos(angle), center[1] + radius * Math.sin(angle)]));
  };
  const radii = pair([radius * view.scale, radius * view.scale]);
  return `M${at(0)}${[1, 2, 3, 4].map((quarter) => `A${radii} 0 0 0 ${at(quarter)}`).join("")}`;
}

function placed(at: Point, angle: number, view: View): string {
  return `translate(${pair(view.toScreen(at))}) rotate(${-angle})`;
}

/** The class `target` is a wider, unseen copy for the pointer to hit. */
function pointMarks([cx, cy]: Point, name: string, offset: Point | undefined): SVGElement[] {
  const marks = [
    svg("circle", { class: "target", cx, cy, r: 9 }),
    svg("circle", { class: "dot", cx, cy, r: 3.5 }),
  ];
  return offset ? [...marks, svg("text", { x: cx + offset[0], y: cy - offset[1] }, name)] : marks;
}

function curveMarks(shape: Exclude<Shape, { kind: "point" }>, view: View): SVGElement[] {
  const d =
    "center" in shape
      ? roundPath(shape, view)
      : (shape.kind === "line" ? linePath : segmentPath)(shape, view);
  return [svg("path", { class: "target", d }), svg("path", { class: "curve", d })];
}

export function shapeMarks(shape: Shape, name: string, view: View): SVGElement[] {
  return shape.kind === "point"
    ? pointMarks(view.toScreen(shape.at), name, shape.labelOffset)
    : curveMarks(shape, view);
}

function marksOf(entity: Entity, view: View, camera: Camera): SVGElement[] {
  if (!("member" in entity)) return shapeMarks(entity, entity.name, view);
  const outline = solidMarks(entity, view, camera);
  if (!("at" in entity)) return outline;
  return [
    ...outline,
    ...pointMarks(view.toScreen(camera.project(entity.at)), entity.name, entity.labelOffset),
  ];
}

/** A long label that would run over the edge slides along its leader. */
function inSight(at: Point, text: string, view: View): Point {
  const half = 3.8 * text.length;
  const width = 2 * view.middle[0];
  const [x, y] = view.toScreen(at);
  const isCut = x + half > 0 && x - half < width && 2 * half < width;
  return isCut && text.length > 8 ? view.toFigure([Math.min(Math.max(x, half), width - half), y]) : at;
}

function drawDimension(dimension: Dimension, view: View): SVGElement {
  const pen = (extension: boolean): string => (extension ? "extension" : "span");
  return svg(
    "g",
    { class: dimension.conflict ? "dimension conflict" : "dimension", "data-statement": dimension.statement },
    ...dimension.lines.map((line) => svg("path", { class: pen(line.extension), d: segmentPath(line, view) })),
    ...dimension.arcs.map((arc) => svg("path", { class: pen(arc.extension), d: roundPath(arc, view) })),
    ...dimension.arrows.map(({ tip, angle }) =>
      svg("path", { class: "arrow", d: "M0 0L-9 2.3V-2.3Z", transform: placed(tip, angle, view) }),
    ),
    ...dimension.labels.map(({ text, at, angle }) =>
      svg("text", { transform: placed(angle === 0 ? inSight(at, text, view) : at, angle, view) }, text),
    ),
  );
}

function drawMarker({ statement, relation, conflict, at, offset }: Marker, view: View): SVGElement {
  const [x, y] = view.toScreen(at);
  return svg(
    "g",
    {
      class: conflict ? "marker conflict" : "marker",
      "data-statement": statement,
      transform: `translate(${pair([x + offset[0], y - offset[1]])})`,
    },
    svg("title", {}, relation),
    svg("rect", { x: -7, y: -7, width: 14, height: 14, rx: 3 }),
    svg("text", {}, signs[relation] ?? relation.charAt(0)),
  );
}

function drawGuide(guide: Guide, view: View): SVGElement {
  return svg("path", {
    class: "guide",
    d: guide.kind === "line" ? linePath(guide, view) : roundPath({ ...guide, start: 0, sweep: 360 }, view),
  });
}

function drawPath({ name, places }: Path, view: View, camera: Camera): SVGElement {
  const corners = places.map((at) => pair(view.toScreen(at.length === 3 ? camera.project(at) : at)));
  return svg("polyline", { class: "trace", "data-name": name, points: corners.join(" ") });
}

function drawAxes(view: View): SVGElement {
  const [x, y] = view.toScreen([0, 0]);
  return svg("path", { class: "axes", d: `M0 ${y}H${view.reach}M${x} 0V${view.reach}` });
}

function contains({ start, end }: Range, { line, character }: Position): boolean {
  return line === start.line && start.character <= character && character <= end.character;
}

/** The entity whose declared name is under the cursor, or else what the cursor's line is about. */
function underCursor(
  figure: Figure,
  cursor: Position | undefined,
): { statement: number; entities: number[] } {
  if (!cursor) return { statement: -1, entities: [] };
  const named = figure.entities.flatMap(({ range }, index) => (contains(range, cursor) ? [index] : []));
  if (named.length > 0) return { statement: -1, entities: named };
  // A line in a loop or a shape is a statement for each of its instances.
  const onLine = ({ range }: { range: Range }): boolean =>
    range.start.line <= cursor.line && cursor.line <= range.end.line;
  return {
    statement: figure.statements.findIndex((own) => onLine(own) && own.entities.length > 0),
    entities: figure.statements.filter(onLine).flatMap(({ entities }) => entities),
  };
}

export function draw(
  figure: Figure,
  view: View,
  camera: Camera,
  { cursor, step, picked, paths }: Emphasis,
): DocumentFragment {
  const shownStep = step === undefined ? undefined : figure.steps[step];
  const pickedEntities = figure.entities.flatMap(({ name }, index) =>
    picked.entities.includes(name) ? [index] : [],
  );
  const selected = shownStep
    ? { statement: -1, entities: shownStep.entities }
    : pickedEntities.length > 0
      ? { statement: -1, entities: pickedEntities }
      : underCursor(figure, cursor);
  selected.statement = picked.statement ?? selected.statement;
  const isUnbuilt = (index: number): boolean =>
    step !== undefined && (figure.entities[index]?.step ?? 0) > step;
  const dimensions = svg("g", { id: "dimensions" });
  const curves = svg("g", {});
  const points = svg("g", {});

  // Dimensions are laid out for one view, and wait while the user turns to another.
  for (const dimension of !figure.view || camera.isAt(figure.view) ? figure.dimensions : []) {
    const group = dimensions.appendChild(drawDimension(dimension, view));
    group.classList.toggle("selected", dimension.statement === selected.statement);
    group.classList.toggle(
      "unbuilt",
      figure.statements[dimension.statement]?.entities.some(isUnbuilt) ?? false,
    );
  }
  for (const marker of shownStep ? [] : figure.markers)
    dimensions
      .appendChild(drawMarker(marker, view))
      .classList.toggle("selected", marker.statement === selected.statement);
  curves.append(...paths.map((path) => drawPath(path, view, camera)));
  curves.append(...(shownStep?.guides ?? []).map((guide) => drawGuide(guide, view)));
  figure.entities.forEach((entity, index) => {
    const group = svg(
      "g",
      { class: `entity ${entity.kind} ${entity.state}`, "data-entity": index, "data-name": entity.name },
      svg("title", {}, `${entity.name}: ${stateWords[entity.state]}`),
      ...marksOf(entity, view, camera),
    );
    group.classList.toggle("construction", entity.construction);
    group.classList.toggle("member", "member" in entity && entity.member);
    // Such as the ends of a fillet: it belongs to something else, and has no label.
    group.classList.toggle(
      "minor",
      entity.kind === "point" && !entity.labelOffset && entity.name.includes("."),
    );
    group.classList.toggle("center-line", "centerLine" in entity && entity.centerLine);
    group.classList.toggle("draggable", entity.draggable);
    group.classList.toggle("selected", selected.entities.includes(index));
    group.classList.toggle("picked", pickedEntities.includes(index));
    group.classList.toggle("unbuilt", isUnbuilt(index));
    // What can be dragged lies on top, where the pointer reaches it.
    if (entity.kind === "body") points.prepend(group);
    else (entity.kind === "point" ? points : curves).append(group);
  });

  const drawing = new DocumentFragment();
  drawing.append(figure.view ? drawTriad(view, camera) : drawAxes(view), dimensions, curves, points);
  return drawing;
}
