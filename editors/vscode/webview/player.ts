// Plays a param, and keeps the paths of the points that are traced as it moves.
import type { Bounds, Motion, MotionOptions, Param, Point, Point3, Viewpoint } from "../src/protocol";
import { question } from "./host";
import type { Sliders } from "./sliders";

const framesPerSecond = 30;
/** For a whole turn, or for the way there and back. */
const secondsPerCycle = 4;

export interface Path {
  name: string;
  places: (Point | Point3)[];
}

export class Player {
  traced: string[] = [];
  /** The param that was played last. The paths are for it. */
  private driver: string | undefined;
  private known: { options: MotionOptions; motion: Motion } | undefined;
  private asking: { key: string; control: AbortController } | undefined;
  private timer: number | undefined;

  constructor(
    private readonly sliders: Sliders,
    private readonly viewpoint: () => Viewpoint,
    private readonly onChange: () => void,
    private readonly complain: (reason: string) => void,
  ) {}

  get isPlaying(): boolean {
    return this.sliders.playing !== undefined;
  }

  /** Whether the figure is to move on from its last pose, as it has while it was played. */
  get follows(): boolean {
    const { driver } = this;
    return (
      this.isPlaying || this.traced.length > 0 || (driver !== undefined && driver in this.sliders.values)
    );
  }

  get paths(): Path[] {
    const { options, motion } = this.known ?? {};
    return (options?.points ?? [])
      .map((name, index) => ({ name, places: motion?.paths[index] ?? [] }))
      .filter(({ name }) => this.traced.includes(name));
  }

  /** Around every pose of the motion, if that is known for this view. */
  get bounds(): Bounds | undefined {
    const isForView = JSON.stringify(this.known?.options.view) === JSON.stringify(this.viewpoint());
    return this.follows && isForView ? this.known?.motion.bounds : undefined;
  }

  toggle(name: string): void {
    const wasPlaying = this.sliders.playing === name;
    this.pause();
    if (wasPlaying) return;
    this.driver = name;
    this.sliders.play(name);
    this.refresh();
    this.run();
  }

  /** It stops at a value that is fit to be written to the file. */
  pause(): void {
    const param = this.param();
    if (!this.isPlaying) return;
    window.clearInterval(this.timer);
    this.timer = undefined;
    this.sliders.play(undefined);
    const motion = this.known?.motion;
    if (param && motion) {
      const value = this.sliders.valueOf(param);
      const rounded = Number((Math.round(value / param.step) * param.step).toPrecision(12));
      if (motion.round || (motion.min <= rounded && rounded <= motion.max)) this.sliders.set(param, rounded);
    }
    this.onChange();
  }

  /** Stops tracing them if all are traced already. */
  trace(names: string[]): void {
    const others = this.traced.filter((name) => !names.includes(name));
    this.traced = names.every((name) => this.traced.includes(name)) ? others : [...others, ...names];
    this.refresh();
    this.onChange();
  }

  reset(): void {
    this.pause();
    this.traced = [];
    this.driver = undefined;
    this.refresh();
  }

  /** After an edit, for the entities that there are now. */
  follow(names: string[]): void {
    this.traced = this.traced.filter((name) => names.includes(name));
    this.asking?.control.abort();
    this.asking = undefined;
    this.refresh();
  }

  /** Asks for the motion, if anything that it depends on has changed. */
  refresh(): void {
    const param = this.param();
    if (param?.name !== this.driver) this.pause();
    this.driver = param?.name;
    if (!param || !this.follows) {
      this.asking?.control.abort();
      this.asking = this.known = this.driver = undefined;
      return;
    }
    const others = Object.entries(this.sliders.values).filter(([name]) => name !== param.name);
    const options = {
      param: param.name,
      params: Object.fromEntries(others),
      points: this.traced,
      view: this.viewpoint(),
    };
    const key = JSON.stringify(options);
    if (key === this.asking?.key) return;
    this.asking?.control.abort();
    this.asking = { key, control: new AbortController() };
    if (this.known?.options.param !== param.name) this.known = undefined;
    void this.fetch(options, this.asking.control.signal);
  }

  private async fetch(options: MotionOptions, signal: AbortSignal): Promise<void> {
    const refuse = (reason: string): void => {
      this.known = undefined;
      this.pause();
      this.complain(reason);
      this.onChange();
    };
    const motion = await question("gcs/motion", options, refuse, signal);
    if (!motion) return;
    if (this.isPlaying && motion.min === motion.max) {
      refuse(`The figure does not let ${options.param} change.`);
      return;
    }
    this.known = { options, motion };
    this.run();
    this.onChange();
  }

  /** Until one has been played, an angle is the likeliest to drive the figure. */
  private param(): Param | undefined {
    const params = this.sliders.playable;
    return (
      params.find(({ name }) => name === this.driver) ??
      params.find(({ unit }) => unit === "deg") ??
      params[0]
    );
  }

  private run(): void {
    if (!this.isPlaying || !this.known || this.timer !== undefined) return;
    let last = performance.now();
    let sense = 1;
    this.timer = window.setInterval(() => {
      const now = performance.now();
      const cycles = Math.min(now - last, 200) / 1000 / secondsPerCycle;
      last = now;
      const param = this.param();
      if (!param || !this.known) return;
      const { min, max, round, repeats } = this.known.motion;
      const value = this.sliders.valueOf(param);
      if (round) {
        const next = value + 360 * cycles;
        this.sliders.set(param, repeats && next >= max - min ? next % (max - min) : next);
        return;
      }
      // It slows toward each end, as a crank would drive it.
      const height = Math.min(Math.max((2 * (value - min)) / (max - min) - 1, -1), 1);
      const phase = Math.asin(height) + sense * 2 * Math.PI * cycles;
      if (Math.abs(phase) >= Math.PI / 2) sense = -sense;
      this.sliders.set(param, min + ((max - min) * (Math.sin(phase) + 1)) / 2);
    }, 1000 / framesPerSecond);
  }
}
