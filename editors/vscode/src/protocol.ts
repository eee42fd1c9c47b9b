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
  | { kind: "body"; at: Point3; labelOffset?: Point; ties: Point3[] }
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
  lines: (Straight & { extension: boolean })[];
  arcs: (Round & { extension: boolean })[];
  arrows: { tip: Point; angle: number }[];
  labels: { text: string; at: Point; angle: number }[];
}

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
  params: Param[];
  measures: Quantity[];
  steps: { text: string; entities: number[] }[];
}

export interface Move {
  point: string;
  to: Point | Point3;
  resolution: number;
}

export interface FigureOptions {
  scale?: number;
  view?: Viewpoint;
  params?: Record<string, number>;
  move?: Move;
}

export interface DocumentParams {
  textDocument: TextDocumentIdentifier;
}

export interface Edits {
  version: number;
  edits: TextEdit[];
}
