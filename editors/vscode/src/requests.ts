// The custom methods, with their types.
import { NotificationType, RequestType } from "vscode-languageclient/node";

import type { DocumentParams, Edits, ExportFormat, Figure, FigureOptions, StatusParams } from "./protocol";

export const statusNotification = new NotificationType<StatusParams>("gcs/status");

export const figureRequest = new RequestType<DocumentParams & FigureOptions, Figure, void>("gcs/figure");

export const exportRequest = new RequestType<
  DocumentParams & { format: ExportFormat },
  { text: string; leftOut: string[] },
  void
>("gcs/export");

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
