// The custom methods, with their types.
import { NotificationType, RequestType } from "vscode-languageclient/node";

import type { DocumentParams, Edits, Figure, FigureOptions, Move, StatusParams } from "./protocol";

export const statusNotification = new NotificationType<StatusParams>("gcs/status");

export const figureRequest = new RequestType<DocumentParams & FigureOptions, Figure, void>("gcs/figure");

export const moveRequest = new RequestType<DocumentParams & { move: Move }, Edits, void>("gcs/move");

export const completeRequest = new RequestType<
  DocumentParams,
  Edits & { added: string[]; dof: number },
  void
>("gcs/complete");

export const planRequest = new RequestType<
  DocumentParams & { format: "words" | "json" },
  { text: string },
  void
>("gcs/plan");
