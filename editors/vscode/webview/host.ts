// The page's way to the extension, and through it to the server.
import type { FromPage, ToPage } from "../src/messages";
import type { Edits, Questions } from "../src/protocol";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void; setState(state: object): void };

export const host = acquireVsCodeApi();

type Answer = ToPage & { type: "answer" };

const waiting = new Map<number, (answer: Answer) => void>();
let lastId = 0;

export function receiveAnswer(answer: Answer): void {
  waiting.get(answer.id)?.(answer);
  waiting.delete(answer.id);
}

/** Nothing, if the server refuses, an edit overtakes it, or the signal cancels it. A refusal's reason goes to `complain`. */
export function question<Method extends keyof Questions>(
  method: Method,
  params: Questions[Method][0],
  complain?: (reason: string) => void,
  signal?: AbortSignal,
): Promise<Questions[Method][1] | undefined> {
  return new Promise((resolve) => {
    const id = ++lastId;
    signal?.addEventListener("abort", () => {
      if (waiting.delete(id)) host.postMessage({ type: "cancel", id });
      resolve(undefined);
    });
    waiting.set(id, ({ result, failure }) => {
      if (failure !== undefined) complain?.(failure);
      resolve(result as Questions[Method][1] | undefined);
    });
    host.postMessage({ type: "question", id, method, params });
  });
}

/** With `shown`, the editor scrolls to the new lines. */
export function apply(edits: Edits | undefined, shown = false): void {
  if (edits && edits.edits.length > 0)
    host.postMessage({ type: "apply", edits: { version: edits.version, edits: edits.edits }, shown });
}
