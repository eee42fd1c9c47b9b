// A pointer that the keyboard moves, so that everything the mouse does can be done without one.
import type { Point } from "../src/protocol";
import { byId } from "./dom";
import type { Gesture, PointerHandlers } from "./pointer";

const arrows: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const stops = ".entity .dot, .entity:not(.point, .body) .curve, .dimension text, .marker text, .ghost text";

export function watchKeyboard(canvas: SVGSVGElement, handlers: PointerHandlers): void {
  const crosshair = byId("crosshair", SVGPathElement);
  let at: Point | undefined;
  let stop = -1;
  let isAtStop = false;
  let gesture: Gesture | undefined;

  const middleOf = (element: Element): Point => {
    if (element instanceof SVGPathElement) {
      const { x, y } = element.getPointAtLength(element.getTotalLength() / 2);
      return [x, y];
    }
    const { left, top, width, height } = element.getBoundingClientRect();
    const frame = canvas.getBoundingClientRect();
    return [left + width / 2 - frame.left, top + height / 2 - frame.top];
  };
  // What the pointer has jumped to counts, though something else may lie on top of it.
  const targetAt = ([x, y]: Point): Element => {
    const { left, top } = canvas.getBoundingClientRect();
    return (
      (isAtStop ? canvas.querySelectorAll(stops)[stop] : document.elementFromPoint(left + x, top + y)) ??
      canvas
    );
  };
  const goTo = (to: Point): void => {
    if (gesture && at) gesture.move(to, [to[0] - at[0], to[1] - at[1]]);
    else handlers.hover(to);
    at = to;
    crosshair.setAttribute("transform", `translate(${to.join(" ")})`);
    canvas.classList.add("by-keyboard");
  };
  const release = (place: Point | undefined): void => {
    gesture?.end(place);
    gesture = undefined;
  };

  function press({ key, shiftKey }: KeyboardEvent, here: Point): boolean {
    const way = arrows[key];
    if (way) {
      const pixels = shiftKey ? 1 : 10;
      isAtStop = false;
      goTo([here[0] + pixels * way[0], here[1] + pixels * way[1]]);
    } else if (key.toLowerCase() === "n") {
      const all = canvas.querySelectorAll(stops);
      stop = (Math.max(stop, shiftKey ? 0 : -1) + (shiftKey ? all.length - 1 : 1)) % Math.max(all.length, 1);
      const element = all[stop];
      isAtStop = element !== undefined;
      if (element) goTo(middleOf(element));
    } else if (gesture && ["Enter", " ", "m", "Escape"].includes(key)) {
      release(key === "Escape" ? undefined : here);
    } else if (key.toLowerCase() === "m") {
      goTo(here);
      gesture = handlers.beginDrag(targetAt(here), shiftKey, here);
    } else if (key === "Enter" || key === " ") {
      handlers.click(targetAt(here), here);
    } else if (key === "+" || key === "-") {
      handlers.zoom(key === "+" ? 1.4 : 1 / 1.4, here);
    } else {
      return false;
    }
    return true;
  }

  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (!press(event, at ?? [canvas.clientWidth / 2, canvas.clientHeight / 2])) return;
    event.preventDefault();
    event.stopPropagation();
  });
  canvas.addEventListener("pointerdown", () => {
    release(undefined);
    canvas.classList.remove("by-keyboard");
  });
}
