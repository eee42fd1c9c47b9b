// What gcs-lsp adds to the Language Server Protocol. docs/vscode.md describes each field.
import type { Range, TextDocumentIdentifier, TextEdit } from "vscode-languageserver-types";

export type Status = "invalid" | "conflict" | "unsolvable" | "redundant" | "under" | "well";

export interface StatusParams {
  uri: string;
  version: number;
  status: Status;
  dof: number;
  floating: boolean;
  summary: string;
}

/** In the file's unit, with y up. */
export type Point = [x: number, y: number];

export type Point3 = [x: number, y: number, z: number];

/** Where the viewer of a 3D figure stands, in degrees: about z from the negative y axis, and above the xy plane. */
export interface Viewpoint {
  azimuth: number;
  elevation: number;
}

export interface Straight {
  from: Point;
  to: Point;
}

/** Counter-clockwise from `start`, in degrees. */
export interface Round {
  center: Point;
  radius: number;
  start: number;
  sweep: number;
}

export type Shape =
  | { kind: "point"; at: Point; labelOffset?: Point }
  | ({ kind: "segment" | "line" } & Straight)
  | ({ kind: "circle" | "arc" } & Round);

/** A shape of a 3D figure. What is endless has been cut to a size that can be drawn. */
export type Solid = { member: boolean } & (
  | { kind: "point"; at: Point3; labelOffset?: Point }
  | { kind: "body"; at: Point3; labelOffset?: Point; ties: Point3[]; strokes: Point3[][] }
  | { kind: "frame"; strokes: Point3[][]; knuckles: { from: Point3; to: Point3; radius: number }[] }
  | { kind: "segment" | "line"; from: Point3; to: Point3; centerLine: boolean }
  | { kind: "plane"; corners: Point3[] }
  | { kind: "sphere"; center: Point3; radius: number }
  | { kind: "cylinder"; from: Point3; to: Point3; radius: number }
);

export type Entity = (Shape | Solid) & {
  name: string;
  state: "fixed" | "free" | "conflict";
  construction: boolean;
  draggable: boolean;
  range: Range;
  step?: number;
};

export interface Dimension {
  statement: number;
  conflict: boolean;
  /** As it is written, if it can be changed from the figure. */
  value?: string;
  lines: (Straight & { extension: boolean })[];
  arcs: (Round & { extension: boolean })[];
  arrows: { tip: Point; angle: number }[];
  labels: { text: string; at: Point; angle: number }[];
}

export interface Marker {
  statement: number;
  relation: string;
  conflict: boolean;
  at: Point;
  offset: Point;
}

export type Guide = { kind: "circle"; center: Point; radius: number } | ({ kind: "line" } & Straight);

export interface Quantity {
  name: string;
  value: number | null;
  unit: string;
}

export interface Param extends Quantity {
  value: number;
  min: number;
  max: number;
  step: number;
}

export interface Bounds {
  low: Point;
  high: Point;
}

export interface Figure {
  version: number;
  status: Status;
  summary: string;
  problem?: string;
  /** Only for a 3D figure, whose bounds and dimensions lie in the plane of this view. */
  view?: Viewpoint;
  pivot?: Point3;
  bounds?: Bounds;
  entities: Entity[];
  statements: { range: Range; entities: number[] }[];
  dimensions: Dimension[];
  markers: Marker[];
  params: Param[];
  counts: string[];
  measures: Quantity[];
  steps: { text: string; entities: number[]; guides?: Guide[] }[];
}

export type Move = ({ point: string } | { entity: string; from: Point | Point3 }) & {
  to: Point | Point3;
  along?: Point3;
  resolution: number;
};

export interface FigureOptions {
  scale?: number;
  view?: Viewpoint;
  params?: Record<string, number>;
  move?: Move;
  follow?: boolean;
  solution?: number;
}

export interface MotionOptions {
  param: string;
  params?: Record<string, number>;
  points?: string[];
  view?: Viewpoint;
}

export interface Motion {
  version: number;
  min: number;
  max: number;
  round: boolean;
  repeats: boolean;
  paths: (Point | Point3)[][];
  bounds?: Bounds;
}

export interface SolutionList {
  version: number;
  count: number;
  complete: boolean;
}

export interface DocumentParams {
  textDocument: TextDocumentIdentifier;
}

export interface Edits {
  version: number;
  edits: TextEdit[];
}

export type Tool = "point" | "polyline" | "rectangle" | "circle" | "arc" | "fillet";

export interface Draft {
  version: number;
  shapes: Shape[];
  hints: { text: string; at: Point }[];
  edits?: TextEdit[];
}

export interface Offer {
  name: string;
  text: string;
  verdict: "fits" | "redundant" | "conflict" | "unsolvable";
  edits: TextEdit[];
}

export interface Ghost {
  text: string;
  entities: string[];
  at?: Point | Point3;
  edits: TextEdit[];
}

export type Change =
  | { version: number; delete: { entities: string[]; statements: number[] } }
  | { version: number; dimension: { statement: number; text: string } }
  | { param: { name: string; value: number; follow?: boolean } };

export type ExportFormat = "svg" | "dxf" | "cpp";

/** The requests that the page asks for, each with its params and its result. */
export interface Questions {
  "gcs/move": [{ move: Move }, Edits];
  "gcs/draw": [{ tool: Tool; clicks: Point[]; resolution: number; hover?: boolean; end?: boolean }, Draft];
  "gcs/offers": [{ entities: string[]; resolution: number }, { version: number; offers: Offer[] }];
  "gcs/ghosts": [object, Edits & { ghosts: Ghost[] }];
  "gcs/edit": [Change, Edits];
  "gcs/motion": [MotionOptions, Motion];
  "gcs/solutions": [object, SolutionList];
  "gcs/adopt": [{ version: number; solution: number }, Edits];
}
