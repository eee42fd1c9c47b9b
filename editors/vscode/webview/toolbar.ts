// The buttons above the figure, and the line of advice beside them.
import type { Tool } from "../src/protocol";
import { byId, html, svg } from "./dom";

export type Action = Tool | "select" | "suggest" | "trace" | "solutions" | "delete";

const buttons: Record<Action, { label: string; key: string; icon: string }> = {
  select: { label: "Select", key: "Escape", icon: "M4 2v11l3-3 2 4 2-1-2-4h4z" },
  point: { label: "Point", key: "p", icon: "M6 8a2 2 0 1 0 4 0a2 2 0 1 0-4 0" },
  polyline: { label: "Polyline", key: "l", icon: "M2 13 6 4l4 7 4-8" },
  rectangle: { label: "Rectangle", key: "r", icon: "M2.5 3.5h11v9h-11z" },
  circle: { label: "Circle", key: "c", icon: "M2 8a6 6 0 1 0 12 0a6 6 0 1 0-12 0M8 7.5v1" },
  arc: { label: "Arc", key: "a", icon: "M2 12a6.2 6.2 0 1 1 12 0" },
  fillet: { label: "Fillet", key: "f", icon: "M2 2.5h5a6.5 6.5 0 0 1 6.5 6.5v5" },
  suggest: { label: "Suggest", key: "s", icon: "M8 1.5 9.5 6.5l5 1.5-5 1.5L8 14.5 6.5 9.5l-5-1.5 5-1.5z" },
  trace: {
    label: "Trace the selected points",
    key: "t",
    icon: "M2 13C3 2 9 1 9 6s-5 5-4 2 5-1 7 2M12 11.5a1.3 1.3 0 1 0 2.6 0a1.3 1.3 0 1 0-2.6 0",
  },
  solutions: {
    label: "Other solutions",
    key: "o",
    icon: "M1.5 8 9 2.5 14.5 8M1.5 8l1.5 1.1m2 1.5 1.5 1.1M8 12.8l1 .7.8-.8m1.5-1.5 1-1m1.4-1.4.8-.8",
  },
  delete: { label: "Delete", key: "Delete", icon: "M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l1 9h6l1-9" },
};

const forAnyFigure: Action[] = ["select", "suggest", "trace", "solutions", "delete"];

export class Toolbar {
  private readonly elements = new Map<Action, HTMLButtonElement>();
  private readonly advice = byId("advice", HTMLElement);

  constructor(private readonly onAction: (action: Action) => void) {
    for (const action of Object.keys(buttons) as Action[]) {
      const { label, key, icon } = buttons[action];
      const title = `${label} (${key.length === 1 ? key.toUpperCase() : key})`;
      const button = html(
        "button",
        { title, "aria-label": label },
        svg("svg", { viewBox: "0 0 16 16" }, svg("path", { d: icon })),
      );
      button.addEventListener("click", () => {
        onAction(action);
      });
      this.elements.set(action, button);
      this.advice.before(button);
    }
  }

  /** Returns whether the key is one of a button's. */
  press(key: string): boolean {
    for (const [action, button] of this.elements) {
      if (buttons[action].key.toLowerCase() !== key.toLowerCase() || button.hidden || button.disabled)
        continue;
      this.onAction(action);
      return true;
    }
    return false;
  }

  show(state: { pressed: Action[]; disabled: Action[]; isFlat: boolean }): void {
    for (const [action, button] of this.elements) {
      button.hidden = !state.isFlat && !forAnyFigure.includes(action);
      button.disabled = state.disabled.includes(action);
      if (action !== "delete") button.ariaPressed = String(state.pressed.includes(action));
    }
  }

  advise(text: string, isComplaint = false): void {
    this.advice.textContent = this.advice.title = text;
    this.advice.classList.toggle("complaint", isComplaint);
  }
}
