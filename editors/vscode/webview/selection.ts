// What is selected, and the constraints that the server offers for it.
import type { Figure, Offer } from "../src/protocol";
import { byId, html } from "./dom";
import { apply, question } from "./host";

const objections = { redundant: "follows already", conflict: "would conflict", unsolvable: "cannot be met" };
const mostEntities = 3;

export class Selection {
  /** By name, in the order of the clicks. */
  entities: string[] = [];
  /** A dimension's or a marker's. */
  statement: number | undefined;
  private version: number | undefined;
  private readonly bar = byId("offers", HTMLElement);

  constructor(
    private readonly resolution: () => number,
    private readonly onChange: () => void,
    private readonly complain: (reason: string) => void,
  ) {}

  get isEmpty(): boolean {
    return this.entities.length === 0 && this.statement === undefined;
  }

  toggle(name: string): void {
    const others = this.entities.filter((own) => own !== name);
    this.set(others.length < this.entities.length ? others : [...others, name].slice(-mostEntities));
  }

  set(entities: string[], statement?: number): void {
    this.entities = entities;
    this.statement = statement;
    this.bar.hidden = true;
    this.onChange();
    if (entities.length > 0) void this.offer(entities);
  }

  /** An edit numbers the statements anew, and changes what fits. */
  follow(figure: Figure | undefined): void {
    if (figure?.version === this.version) return;
    this.version = figure?.version;
    this.set(this.entities.filter((name) => figure?.entities.some((entity) => entity.name === name)));
  }

  async erase(): Promise<void> {
    const statements = this.statement === undefined ? [] : [this.statement];
    apply(
      await question(
        "gcs/edit",
        { version: this.version ?? 0, delete: { entities: this.entities, statements } },
        this.complain,
      ),
    );
  }

  private async offer(entities: string[]): Promise<void> {
    const answer = await question("gcs/offers", { entities, resolution: this.resolution() }, this.complain);
    if (!answer || entities !== this.entities) return;
    const offers = answer.offers.toSorted(
      (a, b) => Number(a.verdict !== "fits") - Number(b.verdict !== "fits"),
    );
    this.bar.replaceChildren(
      html("b", {}, entities.join(", ")),
      ...offers.map((offer) => this.buttonFor(offer, answer.version)),
    );
    if (offers.length === 0) this.bar.append("No constraint fits these.");
    this.bar.hidden = false;
  }

  private buttonFor({ name, text, verdict, edits }: Offer, version: number): HTMLElement {
    const value = / = (.*)/.exec(text)?.[1];
    const button = html(
      "button",
      { title: text, class: verdict },
      value === undefined ? name : `${name} ${Number(Number(value).toPrecision(5))}`,
    );
    if (verdict !== "fits") button.append(" ", html("small", {}, objections[verdict]));
    button.addEventListener("click", () => {
      apply({ version, edits }, true);
      this.set([]);
      byId("canvas", SVGSVGElement).focus();
    });
    return button;
  }
}
