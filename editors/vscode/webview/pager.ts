// Pages through the figure's solutions, and adopts one. The file's own comes first.
import type { SolutionList } from "../src/protocol";
import { byId } from "./dom";
import { apply, question } from "./host";

export class Pager {
  private readonly row = byId("solutions", HTMLElement);
  private readonly adopt = byId("adopt", HTMLButtonElement);
  private readonly previous = byId("previous-solution", HTMLButtonElement);
  private readonly next = byId("next-solution", HTMLButtonElement);
  private search: AbortController | undefined;
  private list: SolutionList | undefined;
  private index = 0;

  constructor(
    private readonly onChange: () => void,
    private readonly complain: (reason: string) => void,
  ) {
    this.previous.addEventListener("click", () => {
      this.turn(-1);
    });
    this.next.addEventListener("click", () => {
      this.turn(1);
    });
    this.adopt.addEventListener("click", () => {
      if (!this.list) return;
      void question("gcs/adopt", { version: this.list.version, solution: this.index }, complain).then(apply);
      byId("canvas", SVGSVGElement).focus();
    });
  }

  get isOpen(): boolean {
    return !this.row.hidden;
  }

  /** None while the file's own is shown. */
  get chosen(): number | undefined {
    return this.index > 0 ? this.index : undefined;
  }

  async open(): Promise<void> {
    const search = (this.search = new AbortController());
    this.row.hidden = false;
    this.display();
    const list = await question("gcs/solutions", {}, this.complain, search.signal);
    if (search.signal.aborted) return;
    this.list = list;
    if (!list) this.close();
    this.display();
    // The search may have taken long, and the user may be typing by now.
    if (document.hasFocus() && document.activeElement?.id === "canvas") this.next.focus();
  }

  /** Stops the search, if it is still under way. */
  close(): void {
    if (!this.isOpen) return;
    this.search?.abort();
    this.search = this.list = undefined;
    this.index = 0;
    this.row.hidden = true;
    this.onChange();
  }

  private turn(by: number): void {
    const count = this.list?.count ?? 1;
    this.index = (this.index + by + count) % count;
    this.display();
    this.onChange();
  }

  private display(): void {
    const { list } = this;
    this.previous.disabled = this.next.disabled = !list || list.count < 2;
    this.adopt.disabled = this.index === 0;
    byId("solution-number", HTMLOutputElement).value = list ? `${this.index + 1} of ${list.count}` : "";
    const note = byId("solution-note", HTMLOutputElement);
    note.value = note.title = !list
      ? "Searching…"
      : list.complete
        ? "There are no others."
        : "There may be more.";
  }
}
