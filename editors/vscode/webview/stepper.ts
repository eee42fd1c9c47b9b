// Steps through the construction. The slider's last notch is the finished figure.
import { byId } from "./dom";

export class Stepper {
  private readonly slider = byId("step", HTMLInputElement);
  private readonly previous = byId("previous-step", HTMLButtonElement);
  private readonly next = byId("next-step", HTMLButtonElement);
  private steps: string[] = [];

  /** None when the finished figure is shown. */
  current: number | undefined;

  constructor(onChange: () => void) {
    const goTo = (step: number): void => {
      this.display(step);
      onChange();
    };
    this.slider.addEventListener("input", () => {
      goTo(this.slider.valueAsNumber);
    });
    this.previous.addEventListener("click", () => {
      goTo(this.slider.valueAsNumber - 1);
    });
    this.next.addEventListener("click", () => {
      goTo(this.current === undefined ? 0 : this.current + 1);
    });
  }

  show(steps: string[]): void {
    this.steps = steps;
    byId("stepper", HTMLElement).hidden = steps.length === 0;
    this.slider.max = String(steps.length);
    this.display(this.current ?? steps.length);
  }

  enable(isEnabled: boolean): void {
    this.slider.disabled = this.next.disabled = !isEnabled;
    this.previous.disabled = !isEnabled || this.current === 0;
  }

  private display(step: number): void {
    const count = this.steps.length;
    const words = this.steps[step];
    this.current = words === undefined ? undefined : step;
    this.slider.valueAsNumber = this.current ?? count;
    this.previous.disabled = this.current === 0;
    const total = count === 1 ? "1 step" : `${count} steps`;
    byId("step-number", HTMLOutputElement).value = words === undefined ? total : `${step + 1} of ${count}`;
    const line = byId("step-words", HTMLOutputElement);
    line.value = line.title = words ?? "";
  }
}
