// A side panel for jumping to a term: through the vocabulary's tree, or from a list of the queue.

import { explain } from "./connection.js";
import { STANDINGS } from "./view-term.js";
import { fill, h, kbd, number, own } from "./dom.js";

export class Drawer {
  constructor(bench) {
    this.bench = bench;
    this.title = h("h2");
    this.body = h(".nodes");
    this.hint = h("p.quiet.hint");
    this.element = h(
      "dialog.drawer",
      {
        "aria-label": "Terms",
        onkeydown: (event) => this.onKey(event),
        onclick: (event) => event.target === this.element && this.element.close(),
        onclose: () => bench.view.focus("root"),
      },
      h("header", null, this.title, h("button", { onclick: () => this.element.close() }, "Close", kbd("Esc"))),
      this.body,
      this.hint,
    );
  }

  async open(kind) {
    const { queue, connection } = this.bench;
    fill(this.title, kind === "tree" ? "Tree" : "Queue");
    fill(this.hint, kbd("↑"), kbd("↓"), " move ", kbd("↵"), " open the term ", kind === "tree" && [kbd("→"), " unfold ", kbd("B"), " review the branch"]);
    fill(this.body);
    this.element.showModal();
    try {
      const answer = await connection.ask(kind, { term: queue.at });
      if (kind === "listing") fill(this.title, `Queue: ${number(answer.count)} terms`);
      fill(this.body, answer.nodes.map((node) => this.node(node)));
      const start = this.body.querySelector("[aria-current]") ?? this.body.querySelector(".open-term");
      start?.focus();
      start?.scrollIntoView({ block: "center" });
    } catch (error) {
      fill(this.body, h("p.caution", null, explain(error)));
    }
  }

  node(node) {
    const { bench } = this;
    const below = h(".below", null, node.nodes?.map((child) => this.node(child)));
    const leave = (action) => () => {
      this.element.close();
      action();
      bench.moved();
    };
    const unfold = async () => {
      const opening = fold.getAttribute("aria-expanded") !== "true";
      const answer = opening && (await bench.connection.ask("tree", { parent: node.uri }).catch(() => null));
      fold.setAttribute("aria-expanded", Boolean(answer));
      fill(below, answer && answer.nodes.map((child) => this.node(child)));
    };
    const fold = node.total > 1 && h("button.fold", { tabindex: -1, "aria-expanded": Boolean(node.nodes), "aria-label": "Unfold", onclick: unfold });
    const open = h(
      "button.open-term",
      { "aria-current": node.uri === bench.queue.at ? "true" : null, onclick: leave(() => bench.queue.jump(node.uri)) },
      h(`span.sign.${node.standing.replace(" ", "-")}`, { title: node.standing }, STANDINGS[node.standing]),
      h("span", null, own(node.label)),
      node.hint && h("small", null, own(node.hint)),
    );
    const branch = fold && h(
      "button.link.whole",
      { tabindex: -1, title: "Review this branch", onclick: leave(() => bench.queue.filter({ branch: node.uri })) },
      `${number(node.done)}/${number(node.total)} ▸`,
    );
    return h(".node", null, h(".line", null, fold || h("span.fold"), open, branch), below);
  }

  onKey(event) {
    const line = event.target.closest(".line");
    if (!line) return;
    const terms = [...this.body.querySelectorAll(".open-term")];
    const step = (by) => terms[terms.indexOf(line.querySelector(".open-term")) + by]?.focus();
    const fold = line.querySelector("button.fold");
    const unfolded = fold?.getAttribute("aria-expanded") === "true";
    const action = {
      ArrowDown: () => step(1),
      ArrowUp: () => step(-1),
      ArrowRight: () => (unfolded ? step(1) : fold?.click()),
      ArrowLeft: () => (unfolded ? fold.click() : line.parentElement.parentElement.closest(".node")?.querySelector(".open-term").focus()),
      b: () => line.querySelector(".whole")?.click(),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }
}
