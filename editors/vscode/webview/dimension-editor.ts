// The field in which a dimension's value is changed, where it stands in the figure.
import type { Point } from "../src/protocol";
import { byId } from "./dom";
import { apply, question } from "./host";

export class DimensionEditor {
  private readonly form = byId("dimension-editor", HTMLFormElement);
  private readonly input = byId("dimension-text", HTMLInputElement);
  private subject = { version: 0, statement: 0 };

  constructor(complain: (reason: string) => void) {
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      const { version, statement } = this.subject;
      void question("gcs/edit", { version, dimension: { statement, text: this.input.value } }, complain).then(
        (edits) => {
          apply(edits);
          if (edits) this.close();
        },
      );
    });
    this.form.addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.close();
    });
    byId("to-param", HTMLElement).addEventListener("click", () => {
      const name = "name";
      this.input.value = `${name} = ${this.input.value.replace(/.*=\s*/, "")}`;
      this.input.focus();
      this.input.setSelectionRange(0, name.length);
    });
  }

  open(version: number, statement: number, value: string, [x, y]: Point): void {
    this.subject = { version, statement };
    this.form.hidden = false;
    const room = (this.form.parentElement?.clientWidth ?? 0) - this.form.offsetWidth;
    this.form.style.left = `${Math.max(Math.min(x - this.input.offsetWidth / 2, room), 0)}px`;
    this.form.style.top = `${Math.max(y - this.form.offsetHeight / 2, 0)}px`;
    this.input.value = value;
    this.input.focus();
    this.input.select();
  }

  close(): void {
    if (this.form.contains(document.activeElement)) byId("canvas", SVGSVGElement).focus();
    this.form.hidden = true;
  }
}
