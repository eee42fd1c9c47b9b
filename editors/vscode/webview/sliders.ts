// A slider for each param. Its value is tried out in the preview, and goes into the file only when asked.
import type { Param, Quantity } from "../src/protocol";
import { byId, html } from "./dom";

function inWords(value: number | null, unit: string): string {
  if (value === null) return "no value";
  const digits = String(Number(value.toPrecision(6)));
  return unit === "deg" ? `${digits}°` : `${digits} ${unit}`.trim();
}

export function showMeasures(measures: Quantity[]): void {
  byId("measures", HTMLElement).replaceChildren(
    ...measures.map(({ name, value, unit }) => html("span", {}, `${name} = ${inWords(value, unit)}`)),
  );
}

export class Sliders {
  /** Whether one is being moved. */
  held = false;
  private readonly list = byId("params", HTMLElement);
  private readonly settings = new Map<string, number>();
  private params: Param[] = [];

  constructor(
    private readonly onChange: () => void,
    private readonly onWrite: (name: string, value: number) => void,
  ) {}

  get values(): Record<string, number> {
    return Object.fromEntries(this.settings);
  }

  /** Returns whether a setting was dropped, as it is when the file gives its param another value. */
  show(params: Param[]): boolean {
    // A slider that is made anew loses the pointer.
    if (JSON.stringify(params) === JSON.stringify(this.params)) return false;
    const count = this.settings.size;
    for (const old of this.params) {
      if (!params.some(({ name, value }) => name === old.name && value === old.value))
        this.settings.delete(old.name);
    }
    this.params = params;
    this.held = false;
    this.list.replaceChildren(...params.map((param) => this.rowOf(param)));
    return this.settings.size < count;
  }

  private rowOf({ name, value, unit, min, max, step }: Param): HTMLElement {
    const slider = html("input", { type: "range", min, max, step, "aria-label": name });
    const output = html("output", {});
    const reset = html("button", { title: "Back to the file's value", "aria-label": `Reset ${name}` }, "↺");
    const write = html(
      "button",
      { title: "Write this value to the file", "aria-label": `Write ${name}` },
      "✓",
    );
    const display = (): void => {
      const shown = this.settings.get(name) ?? value;
      slider.valueAsNumber = shown;
      output.value = inWords(shown, unit);
      reset.disabled = write.disabled = !this.settings.has(name);
    };
    const set = (to: number, held: boolean): void => {
      if (to === value) this.settings.delete(name);
      else this.settings.set(name, to);
      this.held = held;
      display();
      this.onChange();
    };
    slider.addEventListener("input", () => {
      set(slider.valueAsNumber, true);
    });
    slider.addEventListener("change", () => {
      set(slider.valueAsNumber, false);
    });
    reset.addEventListener("click", () => {
      set(value, false);
    });
    write.addEventListener("click", () => {
      this.onWrite(name, this.settings.get(name) ?? value);
    });
    display();
    return html(
      "div",
      { class: "row" },
      html("label", {}, name),
      slider,
      html("span", { class: "buttons" }, output, write, reset),
    );
  }
}
