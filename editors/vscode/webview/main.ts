// The preview's page: holds the last good figure, and draws it again when it or the view changes.
import type { Position } from "vscode-languageserver-types";

import type { FromPage, ToPage } from "../src/messages";
import type { Entity, Figure, Move, Point, Viewpoint } from "../src/protocol";
import { Camera, isometric } from "./camera";
import { byId } from "./dom";
import { draw } from "./drawing";
import { watchPointer, type Gesture } from "./pointer";
import { showMeasures, Sliders } from "./sliders";
import { Stepper } from "./stepper";
import { View } from "./view";
import { ViewMenu } from "./view-menu";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const zoomStep = 1.4;
const degreesPerPixel = 0.4;

const host = acquireVsCodeApi();
const canvas = byId("canvas", SVGSVGElement);
const sheet = byId("sheet", SVGGElement);
const controls = byId("controls", HTMLElement);
const view = new View();
const camera = new Camera();
const viewMenu = new ViewMenu(lookFrom);
const sliders = new Sliders(ask);
const stepper = new Stepper(redraw);

let figure: Figure | undefined;
let cursor: Position | undefined;
let move: Move | undefined;
let frameRequested = false;
/** Whether the figure is to be fitted once it arrives in the camera's view. */
let awaitsFit = false;

function ask(): void {
  host.postMessage({
    type: "options",
    options: { scale: view.scale, view: camera.viewpoint, params: sliders.values, ...(move && { move }) },
  });
}

function redraw(): void {
  if (frameRequested) return;
  frameRequested = true;
  requestAnimationFrame(() => {
    frameRequested = false;
    sheet.replaceChildren(
      figure
        ? draw(figure, view, camera, { cursor, step: figure.steps.length > 0 ? stepper.current : undefined })
        : "",
    );
  });
}

/** The server places the labels for one scale, so it is asked again. */
function rescaled(): void {
  redraw();
  ask();
}

function fit(): void {
  if (!figure?.bounds) return;
  awaitsFit = figure.view !== undefined && !camera.isAt(figure.view);
  if (awaitsFit) return;
  view.fit(figure.bounds);
  rescaled();
}

function zoom(factor: number, about: Point = view.middle): void {
  view.zoom(factor, about);
  rescaled();
}

/** The figure's middle keeps its place on the screen. */
function turnTo(viewpoint: Viewpoint): void {
  const pivotOnScreen = (): Point => view.toScreen(camera.project(figure?.pivot ?? [0, 0, 0]));
  const [x, y] = pivotOnScreen();
  camera.moveTo(viewpoint);
  const [movedX, movedY] = pivotOnScreen();
  view.pan(x - movedX, y - movedY);
  viewMenu.show(figure?.view && camera);
  redraw();
}

function lookFrom(viewpoint: Viewpoint): void {
  turnTo(viewpoint);
  fit();
  ask();
}

function notify(text: string | undefined, outdated: boolean): void {
  const notice = byId("notice", HTMLElement);
  notice.textContent = text ?? "";
  notice.hidden = text === undefined;
  canvas.classList.toggle("outdated", outdated);
}

function showSummary(summary: string, status: string): void {
  const element = byId("summary", HTMLElement);
  element.textContent = element.title = summary;
  element.className = status;
}

function adopt(next: Figure | undefined): void {
  const isFirst = !figure?.bounds;
  figure = next;
  viewMenu.show(next?.view && camera);
  // Typing passes through conflicts. The controls wait in their place, so that the figure does not jump.
  controls.inert = next?.status === "conflict" || next?.status === "unsolvable";
  if (!controls.inert) {
    stepper.show(next?.steps.map(({ text }) => text) ?? []);
    showMeasures(next?.measures ?? []);
    if (sliders.show(next?.params ?? [])) ask();
  }
  const isStill = view.following && !move && !sliders.held;
  if (next?.bounds && (isFirst || awaitsFit || (isStill && !view.suits(next.bounds)))) fit();
  redraw();
}

function receiveFigure(next: Figure): void {
  showSummary(next.summary, next.status);
  if (next.problem !== undefined) {
    // Only a run that failed comes with params, and the figure before it shows where the trouble began.
    if (next.params.length === 0) adopt(undefined);
    else if (sliders.show(next.params)) ask();
    controls.inert = false;
    notify(next.problem, true);
  } else if (next.status === "invalid" && figure && figure.status !== "invalid") {
    controls.inert = true;
    notify("The text has errors. This is the last good figure.", true);
  } else {
    adopt(next);
    notify(
      next.entities.length === 0 ? "There is nothing to draw yet. Try: point A near (0, 0)" : undefined,
      false,
    );
  }
}

function indexAt(target: Element, key: "entity" | "statement"): number {
  return Number(target.closest(`[data-${key}]`)?.getAttribute(`data-${key}`) ?? -1);
}

function dragPoint(entity: Entity): Gesture {
  const start = "member" in entity && entity.kind === "point" ? entity.at : undefined;
  const moveTo = (at: Point): Move => ({
    point: entity.name,
    to: start ? camera.unproject(view.toFigure(at), start) : view.toFigure(at),
    resolution: 1 / view.scale,
  });
  return {
    move(to) {
      move = moveTo(to);
      ask();
    },
    end(at) {
      move = undefined;
      if (at) host.postMessage({ type: "drop", move: moveTo(at) });
      else ask();
    },
  };
}

const pan: Gesture = {
  move(_, by) {
    view.pan(...by);
    redraw();
  },
  end: redraw,
};

/** The page turns the figure by itself, and asks for the dimensions only at the end. */
const orbit: Gesture = {
  move(_, [dx, dy]) {
    const { azimuth, elevation } = camera.viewpoint;
    turnTo({
      azimuth: (azimuth - degreesPerPixel * dx) % 360,
      elevation: Math.min(Math.max(elevation + degreesPerPixel * dy, -90), 90),
    });
  },
  end: ask,
};

watchPointer(canvas, {
  zoom,
  click(target) {
    const hit =
      figure?.entities[indexAt(target, "entity")] ?? figure?.statements[indexAt(target, "statement")];
    if (hit) host.postMessage({ type: "reveal", range: hit.range });
  },
  beginDrag(target, pans) {
    if (pans) return pan;
    const entity = figure?.entities[indexAt(target, "entity")];
    if (entity?.draggable && !canvas.classList.contains("outdated")) return dragPoint(entity);
    return figure?.view ? orbit : pan;
  },
});

byId("fit", HTMLElement).addEventListener("click", fit);
byId("zoom-in", HTMLElement).addEventListener("click", () => {
  zoom(zoomStep);
});
byId("zoom-out", HTMLElement).addEventListener("click", () => {
  zoom(1 / zoomStep);
});
byId("show-dimensions", HTMLElement).addEventListener("change", () => {
  canvas.classList.toggle("plain");
});

new ResizeObserver(() => {
  // A hidden panel has no size.
  if (canvas.clientWidth === 0 || canvas.clientHeight === 0) return;
  view.resize(canvas.clientWidth, canvas.clientHeight);
  if (view.following) fit();
  else redraw();
}).observe(canvas);

window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  switch (data.type) {
    case "open":
      cursor = move = undefined;
      camera.moveTo(isometric);
      adopt(undefined);
      showSummary("", "");
      notify(undefined, false);
      break;
    case "figure":
      receiveFigure(data.figure);
      break;
    case "failure":
      notify(data.message, true);
      break;
    case "cursor":
      cursor = data.position;
      redraw();
      break;
  }
});

host.postMessage({ type: "ready" });
