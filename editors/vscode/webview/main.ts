// The preview's page: holds the last good figure, and draws it again when it or the view changes.
import type { Position } from "vscode-languageserver-types";

import type { ToPage } from "../src/messages";
import type { Bounds, Entity, ExportFormat, Figure, Move, Point, Point3, Viewpoint } from "../src/protocol";
import { Camera, isometric } from "./camera";
import { DimensionEditor } from "./dimension-editor";
import { byId } from "./dom";
import { draw } from "./drawing";
import { Ghosts } from "./ghosts";
import { apply, host, question, receiveAnswer } from "./host";
import { watchKeyboard } from "./keyboard";
import { Pager } from "./pager";
import { Pencil } from "./pencil";
import { Player } from "./player";
import { watchPointer, type Gesture, type PointerHandlers } from "./pointer";
import { Selection } from "./selection";
import { showMeasures, Sliders } from "./sliders";
import { Stepper } from "./stepper";
import { Toolbar, type Action } from "./toolbar";
import { View } from "./view";
import { ViewMenu } from "./view-menu";

const zoomStep = 1.4;
const degreesPerPixel = 0.4;

const canvas = byId("canvas", SVGSVGElement);
const sheet = byId("sheet", SVGGElement);
const controls = byId("controls", HTMLElement);
const view = new View();
const camera = new Camera();
const viewMenu = new ViewMenu(lookFrom);
const toolbar = new Toolbar(act);
const advise = toolbar.advise.bind(toolbar);
const sliders: Sliders = new Sliders({
  change: ask,
  grab(name) {
    pager.close();
    if (sliders.playing === name) player.pause();
  },
  write(name, value) {
    void question("gcs/edit", { param: { name, value, follow: player.follows } }, complain).then(apply);
  },
  play(name) {
    pager.close();
    player.toggle(name);
  },
});
const player = new Player(sliders, () => camera.viewpoint, changed, complain);
const pager = new Pager(changed, complain);
const pencil = new Pencil(view, advise);
const selection = new Selection(() => 1 / view.scale, showTools, complain);
const ghosts = new Ghosts((at) => view.toScreen(at.length === 3 ? camera.project(at) : at), advise);
const dimensionEditor = new DimensionEditor(complain);
const stepper = new Stepper(redraw);

let figure: Figure | undefined;
let cursor: Position | undefined;
let move: Move | undefined;
let frameRequested = false;
/** Whether the figure is to be fitted once it arrives in the camera's view. */
let awaitsFit = false;

function complain(reason: string): void {
  advise(reason, true);
}

function changed(): void {
  showTools();
  ask();
}

function selectedPoints(): string[] {
  return selection.entities.filter((name) =>
    figure?.entities.some((entity) => entity.name === name && ("at" in entity || entity.kind === "frame")),
  );
}

function showTools(): void {
  const only = (action: Action, holds: boolean): Action[] => (holds ? [action] : []);
  const isTracing = player.traced.length > 0;
  const canTrace = selectedPoints().length > 0 && sliders.playable.length > 0;
  toolbar.show({
    pressed: [
      pencil.tool ?? "select",
      ...only("suggest", ghosts.isOn),
      ...only("trace", isTracing),
      ...only("solutions", pager.isOpen),
    ],
    disabled: [
      ...only("delete", selection.isEmpty),
      ...only("trace", !isTracing && !canTrace),
      ...only("solutions", controls.inert || !figure?.bounds),
    ],
    isFlat: !figure?.view,
  });
  canvas.classList.toggle("drawing", pencil.tool !== undefined);
  redraw();
}

function act(action: Action): void {
  dimensionEditor.close();
  if (action === "delete") {
    void selection.erase();
  } else if (action === "suggest") {
    ghosts.isOn = !ghosts.isOn;
    pencil.choose(undefined);
    void ghosts.refresh();
  } else if (action === "trace") {
    const points = selectedPoints();
    pager.close();
    player.trace(points.length > 0 ? points : player.traced);
    selection.set([]);
  } else if (action === "solutions") {
    if (pager.isOpen) pager.close();
    else listSolutions();
  } else if (action === "select" && pencil.isDrawing) {
    pencil.end();
  } else {
    pencil.choose(action === "select" ? undefined : action);
    selection.set([]);
  }
  showTools();
  canvas.focus();
}

/** They are those for the file's own params. */
function listSolutions(): void {
  pencil.choose(undefined);
  player.reset();
  sliders.reset();
  void pager.open();
}

/** Names and dimensions would jump about a figure in motion, and without a scale it has none. */
function ask(): void {
  player.refresh();
  const { chosen } = pager;
  host.postMessage({
    type: "options",
    options: {
      ...(!player.isPlaying && { scale: view.scale }),
      view: camera.viewpoint,
      params: sliders.values,
      follow: player.follows,
      ...(chosen !== undefined && { solution: chosen }),
      ...(move && { move }),
    },
  });
}

/** A figure in motion is framed with all of its poses, so that the view holds still. */
function framed({ low, high }: Bounds): Bounds {
  const motion = player.bounds ?? { low, high };
  return {
    low: [Math.min(low[0], motion.low[0]), Math.min(low[1], motion.low[1])],
    high: [Math.max(high[0], motion.high[0]), Math.max(high[1], motion.high[1])],
  };
}

function redraw(): void {
  if (frameRequested) return;
  frameRequested = true;
  requestAnimationFrame(() => {
    frameRequested = false;
    sheet.replaceChildren(
      figure
        ? draw(figure, view, camera, {
            cursor,
            step: figure.steps.length > 0 ? stepper.current : undefined,
            picked: selection,
            paths: player.paths,
          })
        : "",
    );
    pencil.redraw();
    ghosts.redraw();
  });
}

/** The server places the labels for one scale, so it is asked again. */
function rescaled(): void {
  redraw();
  ask();
}

function fit(): void {
  if (!figure?.bounds) {
    view.clear();
    rescaled();
    return;
  }
  awaitsFit = figure.view !== undefined && !camera.isAt(figure.view);
  if (awaitsFit) return;
  view.fit(framed(figure.bounds));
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
  // What has just been drawn stays under the pointer.
  const isFirst = !figure?.bounds && !pencil.tool;
  const isEdited = next?.version !== figure?.version;
  figure = next;
  if (isEdited) {
    dimensionEditor.close();
    pager.close();
    selection.follow(next);
    if (next) void ghosts.refresh();
  }
  viewMenu.show(next?.view && camera);
  // Typing passes through conflicts. The controls wait in their place, so that the figure does not jump.
  controls.inert = next?.status === "conflict" || next?.status === "unsolvable";
  if (!controls.inert && !move) {
    // Another solution comes without steps, and their row keeps its place for the file's own.
    if (pager.chosen === undefined) stepper.show(next?.steps.map(({ text }) => text) ?? []);
    stepper.enable(pager.chosen === undefined);
    showMeasures(next?.measures ?? []);
    if (sliders.show(next)) ask();
  }
  if (isEdited) player.follow(next?.entities.map(({ name }) => name) ?? []);
  if (controls.inert) player.pause();
  const isStill = view.following && !move && !sliders.held && !pencil.tool;
  const marks = next?.dimensions.flatMap(({ labels }) => labels.map(({ at }) => at)) ?? [];
  if (
    next?.bounds &&
    (isFirst || awaitsFit || (isStill && (!view.suits(framed(next.bounds)) || view.makeRoomFor(marks))))
  )
    fit();
  showTools();
}

function receiveFigure(next: Figure): void {
  showSummary(next.summary, next.status);
  if (next.problem !== undefined) {
    // Only a run that failed comes with params, and the figure before it shows where the trouble began.
    if (next.params.length === 0) adopt(undefined);
    else if (sliders.show(next)) ask();
    controls.inert = false;
    notify(next.problem, true);
  } else if (next.status === "invalid" && figure && figure.status !== "invalid") {
    controls.inert = true;
    player.pause();
    pager.close();
    showTools();
    notify("The text has errors. This is the last good figure.", true);
  } else {
    adopt(next);
    notify(
      next.entities.length === 0 ? "Choose a tool to draw, or type: point A near (0, 0)" : undefined,
      false,
    );
  }
}

function indexAt(target: Element, key: "entity" | "statement" | "ghost"): number {
  return Number(target.closest(`[data-${key}]`)?.getAttribute(`data-${key}`) ?? -1);
}

/** A point of an entity in space, which says how deep it lies. */
function anchorOf(entity: Entity): Point3 | undefined {
  if (!("member" in entity)) return undefined;
  if ("at" in entity) return entity.at;
  if ("center" in entity) return entity.center;
  if ("strokes" in entity) return entity.knuckles[0]?.from ?? entity.strokes[0]?.[0];
  return "corners" in entity ? entity.corners[0] : entity.from;
}

/** The place on an entity that is seen under the pointer. */
function gripOn(entity: Entity, seen: Point): Point | Point3 {
  const anchor = anchorOf(entity);
  if (!anchor) return seen;
  if (!("member" in entity && "to" in entity)) return camera.unproject(seen, anchor);
  const [[x, y], [toX, toY]] = [camera.project(entity.from), camera.project(entity.to)];
  const part =
    ((seen[0] - x) * (toX - x) + (seen[1] - y) * (toY - y)) / ((toX - x) ** 2 + (toY - y) ** 2) || 0;
  return camera.unproject(
    seen,
    entity.from.map((own, axis) => own + part * ((entity.to[axis] ?? 0) - own)) as Point3,
  );
}

function drag(entity: Entity, start: Point): Gesture {
  player.pause();
  pager.close();
  const from = gripOn(entity, view.toFigure(start));
  const moveTo = (at: Point): Move => ({
    ...(entity.kind === "point" ? { point: entity.name } : { entity: entity.name, from }),
    ...(from.length === 3
      ? { to: camera.unproject(view.toFigure(at), from), along: camera.direction }
      : { to: view.toFigure(at) }),
    resolution: 1 / view.scale,
  });
  const finish = (): void => {
    move = undefined;
    ask();
  };
  return {
    move(to) {
      move = moveTo(to);
      ask();
    },
    end(at) {
      if (at)
        void question("gcs/move", { move: moveTo(at) }, complain)
          .then(apply)
          .then(finish);
      else finish();
    },
  };
}

function select(target: Element, at: Point): void {
  const entity = figure?.entities[indexAt(target, "entity")];
  const index = indexAt(target, "statement");
  const range = (entity ?? figure?.statements[index])?.range;
  if (entity) selection.toggle(entity.name);
  else selection.set([], range && index);
  if (range) host.postMessage({ type: "reveal", range });
  const value = figure?.dimensions.find(({ statement }) => statement === index)?.value;
  if (figure && value !== undefined) dimensionEditor.open(figure.version, index, value, at);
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

const handlers: PointerHandlers = {
  zoom,
  click(target, at) {
    dimensionEditor.close();
    if (pencil.tool) pencil.click(at);
    else if (indexAt(target, "ghost") >= 0) ghosts.accept(indexAt(target, "ghost"));
    else select(target, at);
  },
  hover(at) {
    pencil.hover(at);
  },
  beginDrag(target, pans, from) {
    dimensionEditor.close();
    if (pans || pencil.tool) return pan;
    const entity = figure?.entities[indexAt(target, "entity")];
    if (entity?.draggable && !canvas.classList.contains("outdated")) return drag(entity, from);
    return figure?.view ? orbit : pan;
  },
};
watchPointer(canvas, handlers);
watchKeyboard(canvas, handlers);

document.addEventListener("keydown", (event) => {
  if (
    event.target instanceof HTMLSelectElement ||
    (event.target instanceof HTMLInputElement && event.target.type === "text")
  )
    return;
  const key = event.key.toLowerCase();
  if (event.ctrlKey || event.metaKey) {
    if (key === "z" || key === "y")
      host.postMessage({ type: "history", command: key === "y" || event.shiftKey ? "redo" : "undo" });
  } else if (!event.altKey && toolbar.press(key === "backspace" ? "delete" : key)) {
    event.preventDefault();
  }
});

const exportMenu = byId("export", HTMLSelectElement);
exportMenu.addEventListener("change", () => {
  host.postMessage({ type: "export", format: exportMenu.value as ExportFormat });
  exportMenu.value = "";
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
  if (view.following && !pencil.tool) fit();
  else redraw();
}).observe(canvas);

window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  switch (data.type) {
    case "open":
      host.setState({ uri: data.uri });
      cursor = move = undefined;
      pencil.choose(undefined);
      player.reset();
      pager.close();
      camera.moveTo(isometric);
      adopt(undefined);
      fit();
      showSummary("", "");
      notify(undefined, false);
      break;
    case "figure":
      receiveFigure(data.figure);
      break;
    case "answer":
      receiveAnswer(data);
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
