// Turns the pointer's events on the canvas into clicks, drags, pans and zooms.
import type { Point } from "../src/protocol";

export interface Gesture {
  move(to: Point, by: Point): void;
  /** With no point, the gesture was interrupted. */
  end(at: Point | undefined): void;
}

export interface PointerHandlers {
  click(target: Element, at: Point): void;
  hover(at: Point): void;
  /** `pans` if Shift or another button than the first asks for that, whatever is under the pointer. */
  beginDrag(target: Element, pans: boolean, from: Point): Gesture;
  zoom(factor: number, about: Point): void;
}

/** A press that moves fewer pixels than this is a click. */
const clickSlack = 4;

export function watchPointer(canvas: SVGSVGElement, handlers: PointerHandlers): void {
  let press: { target: Element; last: Point; button: number; shift: boolean; gesture?: Gesture } | undefined;

  const placeOf = (event: MouseEvent): Point => {
    const { left, top } = canvas.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  const interrupt = (): void => {
    press?.gesture?.end(undefined);
    press = undefined;
  };

  canvas.addEventListener("pointerdown", (event) => {
    if (!(event.target instanceof Element)) return;
    press = { target: event.target, last: placeOf(event), button: event.button, shift: event.shiftKey };
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    const to = placeOf(event);
    if (!press) {
      handlers.hover(to);
      return;
    }
    const by: Point = [to[0] - press.last[0], to[1] - press.last[1]];
    if (!press.gesture && Math.hypot(...by) < clickSlack) return;
    press.gesture ??= handlers.beginDrag(press.target, press.shift || press.button !== 0, press.last);
    press.gesture.move(to, by);
    press.last = to;
  });
  canvas.addEventListener("pointerup", (event) => {
    const released = press;
    press = undefined;
    if (released?.gesture) released.gesture.end(placeOf(event));
    else if (released?.button === 0) handlers.click(released.target, released.last);
  });
  canvas.addEventListener("pointercancel", interrupt);
  canvas.addEventListener("contextmenu", (event) => {
    event.preventDefault();
  });
  window.addEventListener("keydown", (event) => {
    if (event.key === "Escape") interrupt();
  });
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      handlers.zoom(Math.exp(-event.deltaY / 500), placeOf(event));
    },
    { passive: false },
  );
}
