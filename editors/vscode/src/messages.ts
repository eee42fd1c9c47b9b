// What passes between the extension and the preview's page.
import type { Position, Range } from "vscode-languageserver-types";

import type { Figure, FigureOptions, Move } from "./protocol";

export type ToPage =
  | { type: "open" }
  | { type: "figure"; figure: Figure }
  | { type: "failure"; message: string }
  | { type: "cursor"; position: Position };

export type FromPage =
  | { type: "ready" }
  | { type: "options"; options: FigureOptions }
  | { type: "reveal"; range: Range }
  | { type: "drop"; move: Move };
