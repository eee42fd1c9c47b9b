// What passes between the extension and the preview's page.
import type { Position, Range } from "vscode-languageserver-types";

import type { Edits, ExportFormat, Figure, FigureOptions, Questions } from "./protocol";

export type ToPage =
  | { type: "open"; uri: string }
  | { type: "answer"; id: number; result?: unknown; failure?: string }
  | { type: "figure"; figure: Figure }
  | { type: "failure"; message: string }
  | { type: "cursor"; position: Position };

export type FromPage =
  | { type: "ready" }
  | { type: "options"; options: FigureOptions }
  | { type: "reveal"; range: Range }
  | { type: "question"; id: number; method: keyof Questions; params: object }
  | { type: "cancel"; id: number }
  | { type: "apply"; edits: Edits; shown: boolean }
  | { type: "history"; command: "undo" | "redo" }
  | { type: "export"; format: ExportFormat };
