// The frame of the review page. Fields live here and are never redrawn; the panes are redrawn whole.

import { Bar } from "./view-bar.js";
import { choiceRows, detailPane } from "./view-choices.js";
import { button, buttons, helpDialog, message, statement } from "./view-controls.js";
import { Drawer } from "./view-drawer.js";
import { FamilyPane } from "./view-family.js";
import { emptyPane, termPane } from "./view-term.js";
import { Drafts } from "./drafts.js";
import { fill, h, kbd, own } from "./dom.js";

const TYPING_MS = 120;

export class View {
  constructor(bench, parent) {
    this.bench = bench;
    this.drafts = new Drafts(bench.data.scope);
    this.bar = new Bar(bench);
    this.drawer = new Drawer(bench);
    this.help = helpDialog();
    this.search = this.field(`Search ${bench.data.targetName}: words in any language, id or URI`, (event) => this.onSearchKey(event));
    this.search.addEventListener("input", () => this.onSearchInput());
    this.comment = this.field("Comment", (event) => this.onCommentKey(event));
    this.comment.addEventListener("input", () => bench.queue.at && this.drafts.set(bench.queue.at, this.comment.value));
    this.term = h("section.term", { "aria-label": "Term" });
    this.family = new FamilyPane(bench);
    this.left = h(".left", null, this.term, this.family.element);
    this.heading = h(".heading");
    this.rows = h(".rows", { role: "listbox", "aria-label": "Targets" });
    this.detail = h("section.detail", { "aria-label": "Chosen target" });
    this.empty = h("section.empty");
    this.statement = h(".statement");
    this.buttons = h(".buttons");
    this.message = h(".message", { role: "status" });
    const choices = h("section.choices", null, h("label.field", null, this.search, kbd("/")), this.heading, this.rows);
    const saying = h(".saying", null, this.statement, h("label.field.comment", null, this.comment, kbd("M")));
    this.root = h(
      ".bench",
      { tabindex: -1, "data-reviewer": bench.data.reviewer, onmousedown: (event) => this.onMouseDown(event) },
      this.bar.element,
      h(".panes", null, this.left, choices, this.detail, this.empty),
      h("footer", null, saying, this.buttons, this.message),
      this.drawer.element,
      this.help,
    );
    // Setting a scroll position forces a layout, so only panes that were scrolled are reset.
    this.scrolled = new Set();
    for (const pane of [this.term, this.rows, this.detail]) pane.addEventListener("scroll", () => this.scrolled.add(pane));
    // Streamlit cannot see that our fields are fields, and would take letters in them for its shortcuts.
    this.root.addEventListener("keydown", (event) => event.stopPropagation());
    parent.append(this.root);
    if (!document.activeElement?.matches("input, textarea")) this.focus("root");
  }

  field(label, onkeydown) {
    return h("input", { type: "text", dir: "auto", placeholder: label, "aria-label": label, autocomplete: "off", onkeydown });
  }

  focus(name) {
    this[name].focus({ preventScroll: true });
    this[name].select?.();
  }

  /** A clicked button must not keep the focus, or Enter would press it again. */
  onMouseDown(event) {
    if (!event.target.closest("button, a, summary") || event.target.closest("dialog")) return;
    event.preventDefault();
    this.focus("root");
  }

  onSearchInput() {
    clearTimeout(this.typing);
    // Until the results come, the old rows must not be accepted in their place.
    this.bench.choices.request = {};
    this.typing = setTimeout(() => this.bench.choices.search(this.search.value), TYPING_MS);
    this.bench.draw();
  }

  onSearchKey(event) {
    const { choices } = this.bench;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing || !(step || event.key === "Enter" || event.key === "Escape")) return;
    event.preventDefault();
    if (step) choices.choose(choices.index + step);
    else this.focus("root");
    if (event.key === "Escape") this.endSearch();
    this.bench.draw();
  }

  endSearch() {
    clearTimeout(this.typing);
    this.search.value = "";
    this.bench.choices.showCandidates();
  }

  onCommentKey(event) {
    if (event.isComposing || (event.key !== "Enter" && event.key !== "Escape")) return;
    event.preventDefault();
    this.focus("root");
    if (!this.comment.value.trim() || !this.bench.queue.card) return;
    if (event.key === "Enter") this.bench.deciding.comment();
    else this.bench.say("The comment will be saved with your next decision on this term.", "note");
    this.bench.draw();
  }

  takeComment() {
    const text = this.comment.value.trim();
    this.comment.value = "";
    if (text) this.drafts.set(this.bench.queue.at, "");
    return text;
  }

  /** The comment of a step that was undone. */
  restoreComment(term, text) {
    if (!text) return;
    this.drafts.set(term, [text, this.drafts.get(term)].filter(Boolean).join(" "));
    if (term === this.bench.choices.card?.uri) this.comment.value = this.drafts.get(term);
  }

  /** Enter on a poor candidate. Presses that were waiting behind it would be meant for other terms. */
  offerSearch() {
    this.bench.keys.presses = [];
    this.bench.say("Nothing was recorded. Type an English word for the term, or press Esc.", "note");
    this.focus("search");
  }

  /** An unsent comment stays with its term. */
  enterTerm(entered) {
    clearTimeout(this.typing);
    this.comment.value = (entered && this.drafts.get(entered)) || "";
    this.search.value = "";
    for (const pane of this.scrolled) pane.scrollTop = 0;
    this.scrolled.clear();
  }

  draw() {
    const { bench } = this;
    const { queue, choices, outbox, data } = bench;
    const { card } = queue;
    const waiting = outbox.waiting.filter((action) => action.source === card?.uri).map((action) => action.id).join();
    const choice = [card, choices.rows, choices.index, choices.compound, choices.picked, waiting];
    const cautions = choices.against(choices.chosen?.relation).join();
    this.root.classList.toggle("idle", !card);
    this.root.dataset.term = card?.uri ?? "";
    this.bar.draw();
    this.redraw(this.empty, [card, queue.exhausted, queue.summary, queue.trouble], () => !card && emptyPane(bench));
    this.redraw(this.term, [card, waiting, data.images], () => card && termPane(bench, card));
    this.left.classList.toggle("grouped", Boolean(card?.family));
    this.family.draw();
    const heading = choices.request && this.search.value ? "Searching…" : choices.heading;
    this.redraw(this.heading, [heading], () => heading && [h("span", null, own(heading)), button(bench, "escape")]);
    const moved = this.redraw(this.rows, choice, () => card && choiceRows(bench));
    this.redraw(this.detail, [...choice, choices.detail, cautions], () => card && detailPane(bench));
    this.redraw(this.statement, [...choice, cautions, bench.family.mode], () => card && statement(bench));
    this.redraw(this.buttons, [!card, card && bench.deciding.suggestion, choices.poor], () => buttons(bench));
    this.redraw(this.message, [bench.message, bench.doubt, outbox.refused.length], () => message(bench));
    if (moved && choices.touched) this.rows.querySelector("[aria-selected=true]")?.scrollIntoView({ block: "nearest" });
  }

  /** Leaves a pane alone while what it shows is unchanged, which keeps the focus and any selected text. */
  redraw(element, inputs, content) {
    if (element.inputs?.every((input, index) => input === inputs[index])) return false;
    element.inputs = inputs;
    fill(element, content());
    return true;
  }
}
