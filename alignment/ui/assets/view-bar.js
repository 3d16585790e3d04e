// The top of the review page: the queue's filters, progress, who else is here, and whether all is saved.

import { button } from "./view-controls.js";
import { fill, h, kbd, number, own, percent } from "./dom.js";

const TYPING_MS = 300;

export class Bar {
  constructor(bench) {
    this.bench = bench;
    this.selects = Object.fromEntries(bench.data.menus.map((menu) => [menu.name, this.select(menu)]));
    this.text = h("input", {
      type: "text", dir: "auto", placeholder: "Filter terms", "aria-label": "Filter terms",
      value: bench.queue.filters.text ?? "",
      oninput: () => {
        clearTimeout(this.typing);
        this.typing = setTimeout(() => this.applyText(), TYPING_MS);
      },
    });
    this.branch = h("span.branch");
    this.progress = h(".progress");
    this.saving = h(".saving", { role: "status" });
    const filters = h(
      ".filters",
      { onkeydown: (event) => this.onKey(event) },
      h("label.field", null, this.text, kbd("F")),
      Object.values(this.selects),
    );
    const browse = h(".group", null, button(bench, "tree"), button(bench, "list"));
    this.element = h("header.bar", null, browse, filters, this.branch, this.progress, this.saving, button(bench, "help"));
  }

  select({ name, label, options }) {
    let pointed = false;
    const onchange = (event) => {
      this.set({ [name]: event.target.value });
      if (pointed) this.bench.view.focus("root");
    };
    const properties = { "aria-label": label, onchange, onpointerdown: () => (pointed = true), onkeydown: () => (pointed = false) };
    return h("select", properties, options.map(([value, text]) => h("option", { value }, text)));
  }

  onKey(event) {
    if (event.isComposing || (event.key !== "Enter" && event.key !== "Escape")) return;
    event.preventDefault();
    this.applyText();
    this.bench.view.focus("root");
  }

  applyText() {
    const text = this.text.value.trim();
    if (text !== (this.bench.queue.filters.text ?? "")) this.set({ text });
  }

  set(changes) {
    if (changes.text === "") this.text.value = "";
    // A reviewer's terms are mostly decided ones, which the first queue leaves out.
    const widened = changes.reviewer && !this.bench.queue.filters.state && { state: "all" };
    this.bench.queue.filter({ ...changes, ...widened });
    this.bench.draw();
  }

  draw() {
    const { queue, outbox, view } = this.bench;
    const { summary, filters } = queue;
    view.redraw(this.branch, [filters, summary?.scope, summary?.reviewers.join()], () => this.showFilters(filters, summary));
    view.redraw(this.progress, [JSON.stringify(summary), filters], () => summary && progress(summary, filters));
    view.redraw(this.saving, [outbox.waiting.length, outbox.trouble, queue.trouble, outbox.refused.length], () => saving(outbox, queue));
  }

  showFilters(filters, summary) {
    const { reviewer } = this.selects;
    const people = [...new Set([...(summary?.reviewers ?? []), filters.reviewer].filter(Boolean))];
    fill(reviewer, reviewer.firstChild, people.map((name) => h("option", { value: name }, name)));
    reviewer.hidden = !people.length;
    for (const [name, select] of Object.entries(this.selects)) select.value = filters[name] ?? "";
    const clear = () => this.set({ branch: "", relation: "", type: "", lands: "", check: "" });
    return summary?.scope && h("button.chip.covered", { title: "Remove this filter", onclick: clear }, h("span", null, own(summary.scope)), "✕");
  }
}

function progress({ total, counts, objects, objectCounts, queued, others }, filters) {
  const decided = counts.mapped + counts["no match"];
  const [meter, whole] = objects ? [objectCounts, objects] : [counts, total];
  const share = (count) => `width: ${(100 * count) / (whole || 1)}%`;
  const reached = (meter.mapped + meter["no match"] + meter.covered) / (whole || 1);
  const narrowed = Object.keys(filters).some((name) => name !== "order");
  const more = narrowed ? ` · ${number(queued)} in this queue` : counts.covered ? ` · ${number(counts.covered)} covered` : "";
  const words = `${number(decided)} of ${number(total)} decided${more}`;
  return [
    h("span", null, words, others.length > 0 && h("span.others", { title: others.join(", ") }, ` · with ${others.length > 1 ? `${others.length} others` : others[0]}`)),
    objects > 0 && h("span.objects", null, `${percent(reached)} of ${number(objects)} objects decided or covered`),
    h("span.meter", null, h("span", { style: share(meter.mapped + meter["no match"]) }), h("span.hatched", { style: share(meter.covered) })),
  ];
}

function saving({ waiting, refused, trouble, durable }, queue) {
  if (waiting.length && trouble) {
    const kept = durable ? "They are kept in this browser and will be sent again." : "Keep this page open.";
    return h("span.chip.disputed", { title: `${trouble} ${kept}` }, `⚠ ${waiting.length} not saved yet`);
  }
  if (waiting.length) return h("span.quiet", null, `Saving ${waiting.length}…`);
  if (refused.length) return h("span.chip.disputed", null, `⚠ ${refused.length} refused`);
  return queue.trouble ? h("span.chip.unsure", { title: queue.trouble }, "⚠ Offline") : h("span.quiet", null, "✓ All saved");
}
