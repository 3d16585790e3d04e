// Under the term: the members of its group, to tick and untick.

import { afterPaint, counted, fill, h, kbd, number, own } from "./dom.js";
import { button } from "./view-controls.js";

/** @typedef {import("./family.js").Family} Family */
/** @typedef {import("./family.js").Member} Member */
/** @typedef {{family: Family, draw: () => void, moved: () => void, queue: {jump: (uri: string, returning: boolean) => void}}} Bench */

const SIGNS = { ticked: "✓", derived: "↳", unticked: "", done: "" };
const KINDS = { variant: "variant", kind: "", part: "part" };

export class FamilyPane {
  /** @param {Bench} bench */
  constructor(bench) {
    this.bench = bench;
    this.heading = h("header");
    this.list = h(".members", { role: "list", onscroll: () => this.onScroll() });
    this.hint = h("p.member-hint");
    this.element = h("section.family", { "aria-label": "Group", hidden: "" }, this.heading, this.list, this.hint);
    this.version = -1;
    this.cursor = -1;
    /** @type {string | undefined} */
    this.head = undefined;
  }

  onScroll() {
    const { list } = this;
    this.noteSeen();
    if (list.scrollTop + 2 * list.clientHeight > list.scrollHeight) this.bench.family.more();
  }

  /** A list that is too short to scroll would never ask for more. */
  fillRoom() {
    const end = this.list.lastElementChild?.getBoundingClientRect().bottom;
    if (end && end <= Math.min(innerHeight, this.list.getBoundingClientRect().bottom)) this.bench.family.more();
  }

  /** Only rows that are wholly in view count as seen. */
  noteSeen() {
    if (this.element.hidden) return;
    const frame = this.list.getBoundingClientRect();
    const [top, bottom] = [Math.max(frame.top, 0), Math.min(frame.bottom, innerHeight)];
    for (const row of this.list.children) {
      const box = row.getBoundingClientRect();
      if (box.top >= top - 2 && box.bottom <= bottom + 2) this.bench.family.seen.add(row.dataset.uri);
    }
  }

  draw() {
    const { bench } = this;
    const { card, rows, version, cursor, mode } = bench.family;
    if (version === this.version) return;
    const group = card?.family;
    const another = card?.uri !== this.head;
    const moved = cursor !== this.cursor;
    Object.assign(this, { version, cursor, head: card?.uri });
    this.element.hidden = !group;
    if (!group) return;
    this.element.dataset.mode = mode;
    const objects = group.objects > 0 && ` · ${counted(group.objects, "object")}`;
    const title = mode === "split" ? "Tick those with the second meaning" : `Group of ${counted(group.terms, "term")}`;
    fill(
      this.heading,
      h("h3", null, title, mode !== "split" && objects),
      h(
        ".small-buttons",
        null,
        button(bench, "members", cursor < 0 ? "Edit ticks" : "Done"),
        !card.word && button(bench, "alone", mode === "alone" ? "With group" : "Term alone"),
        button(bench, "split", mode === "split" ? "Cancel" : "Second meaning"),
      ),
    );
    if (another && this.list.children.length) this.list.scrollTop = 0;
    fill(
      this.list,
      rows.map((row, index) => this.row(row, index)),
    );
    fill(this.hint, cursor < 0 ? this.legend() : this.explain(rows[cursor]));
    afterPaint(() => this.fillRoom());
    if (!moved || cursor < 0) return;
    this.noteSeen();
    this.list.children[cursor].scrollIntoView({ block: "nearest" });
  }

  /**
   * @param {Member} row
   * @param {number} index
   */
  row(row, index) {
    const { bench } = this;
    const fate = bench.family.fate(row);
    const onclick = () => {
      bench.family.toggle(row);
      bench.family.point(index);
      bench.draw();
    };
    const better = row.better && `or: ${row.better}`;
    const note = fate === "done" ? row.standing : row.leftOut ? "left out" : better || KINDS[row.kind];
    const properties = {
      role: "checkbox",
      "aria-checked": fate === "derived" ? "mixed" : fate === "ticked",
      "aria-current": index === bench.family.cursor,
      "data-uri": row.uri,
      title: [row.label, row.reason, row.doubt, better].filter(Boolean).join("\n"),
      onclick,
    };
    return h(
      `.member.${fate}`,
      properties,
      h("span.tick", null, SIGNS[fate]),
      h("span.label", null, own(row.label)),
      row.doubt && fate !== "done" && h("small.caution", null, "doubtful"),
      note && h(better && fate !== "done" ? "small.covered" : "small", null, own(note)),
      row.count > 0 && h("span.count", null, number(row.count)),
    );
  }

  legend() {
    if (this.bench.family.mode === "alone") return "Your answer is for the term alone.";
    return "✓ your decision · ↳ derived link, asked again later";
  }

  /** @param {Member} row */
  explain(row) {
    const open = () => {
      this.bench.queue.jump(row.uri, true);
      this.bench.moved();
    };
    return [
      h("span", null, own(row.doubt || row.reason)),
      h(
        "span",
        null,
        [kbd("Space"), " tick ", kbd("*"), " all in view ", kbd("V"), " "],
        h("button.link", { onclick: open }, "open this term"),
      ),
    ];
  }
}
