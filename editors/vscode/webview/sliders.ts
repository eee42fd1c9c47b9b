// A slider for each param. Its value is tried out in the preview, and goes into the file only when asked.
import type { Figure, Param, Quantity } from "../src/protocol";
import { byId, html, svg } from "./dom";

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

export interface SliderHandlers {
  change(): void;
  /** The user is about to set the value. */
  grab(name: string): void;
  write(name: string, value: number): void;
  play(name: string): void;
}

const icons = { play: "M4.5 2.5v11l9-5.5z", pause: "M4 3h3v10H4zM9 3h3v10H9z" };

export class Sliders {
  /** Whether one is being moved. */
  held = false;
  /** Those that are no counts. */
  playable: Param[] = [];
  playing: string | undefined;
  private params: Param[] = [];
  private readonly list = byId("params", HTMLElement);
  private readonly settings = new Map<string, number>();
  private readonly displays = new Map<string, () => void>();

  constructor(private readonly handlers: SliderHandlers) {}

  get values(): Record<string, number> {
    return Object.fromEntries(this.settings);
  }

  valueOf({ name, value }: Param): number {
    return this.settings.get(name) ?? value;
  }

  set({ name, value }: Param, to: number): void {
    if (to === value) this.settings.delete(name);
    else this.settings.set(name, to);
    this.displays.get(name)?.();
    this.handlers.change();
  }

  reset(): void {
    for (const param of this.params) this.set(param, param.value);
  }

  play(name: string | undefined): void {
    this.playing = name;
    for (const display of this.displays.values()) display();
  }

  /** Returns whether a setting was dropped, as it is when the file gives its param another value. */
  show(figure: Figure | undefined): boolean {
    const params = figure?.params ?? [];
    this.playable = params.filter(({ name }) => !figure?.counts.includes(name));
    // A slider that is made anew loses the pointer.
    if (JSON.stringify(params) === JSON.stringify(this.params)) return false;
    const count = this.settings.size;
    for (const old of this.params) {
      if (!params.some(({ name, value }) => name === old.name && value === old.value))
        this.settings.delete(old.name);
    }
    this.params = params;
    this.held = false;
    this.displays.clear();
    this.list.replaceChildren(...params.map((param) => this.rowOf(param)));
    return this.settings.size < count;
  }

  private rowOf(param: Param): HTMLElement {
    const { name, value, unit, min, max, step } = param;
    const slider = html("input", { type: "range", min, max, step, "aria-label": name });
    const output = html("output", {});
    const icon = svg("path", {});
    const play = html("button", { class: "play" }, svg("svg", { viewBox: "0 0 16 16" }, icon));
    const reset = html("button", { title: "Back to the file's value", "aria-label": `Reset ${name}` }, "↺");
    const write = html(
      "button",
      { title: "Write this value to the file", "aria-label": `Write ${name}` },
      "✓",
    );
    const display = (): void => {
      const isPlaying = this.playing === name;
      const shown = this.valueOf(param);
      // An angle that goes round passes the slider's end.
      const isBeyond = unit === "deg" && shown > max && max - min >= 360;
      slider.valueAsNumber = isBeyond ? min + ((shown - min) % 360) : shown;
      output.ariaLive = isPlaying ? "off" : null;
      output.value = inWords(isPlaying ? Math.round(shown / step) * step : shown, unit);
      reset.disabled = write.disabled = !this.settings.has(name);
      play.title = play.ariaLabel = `${isPlaying ? "Pause" : "Play"} ${name}`;
      icon.setAttribute("d", isPlaying ? icons.pause : icons.play);
    };
    const move = (to: number, held: boolean): void => {
      this.handlers.grab(name);
      this.held = held;
      this.set(param, to);
    };
    slider.addEventListener("input", () => {
      move(slider.valueAsNumber, true);
    });
    slider.addEventListener("change", () => {
      move(slider.valueAsNumber, false);
    });
    reset.addEventListener("click", () => {
      move(value, false);
    });
    write.addEventListener("click", () => {
      this.handlers.grab(name);
      this.handlers.write(name, this.valueOf(param));
    });
    play.addEventListener("click", () => {
      this.handlers.play(name);
    });
    play.disabled = !this.playable.includes(param);
    this.displays.set(name, display);
    display();
    return html(
      "div",
      { class: "row" },
      html("label", {}, name),
      slider,
      html("span", { class: "buttons" }, output, play, write, reset),
    );
  }
}
