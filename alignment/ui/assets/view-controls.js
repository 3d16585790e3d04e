// The foot of the review page: what a decision would say, the buttons, and what has just happened.

import { COMMANDS, keySign } from "./commands.js";
import { h, kbd } from "./dom.js";

export function button(bench, name, label = COMMANDS[name].label, classes = "") {
  const command = COMMANDS[name];
  const preview = (verdict) => () => {
    bench.view.preview = verdict;
    bench.draw();
  };
  const properties = {
    type: "button",
    title: command.help,
    onclick: (event) => {
      bench.view.preview = null;
      // The second half of a double click would land on the next term.
      if (!(command.decides && event.detail > 1)) bench.keys.press(command, event.shiftKey);
    },
    ...(command.verdict && { onmouseenter: preview(command.verdict), onmouseleave: preview(null) }),
  };
  return h(`button${classes}`, properties, label, kbd(keySign(command.keys[0])));
}

export function buttons(bench) {
  const group = (...names) => h(".group", null, names.map((name) => button(bench, name)));
  if (!bench.queue.card) return group("back", "undo");
  const { suggestion } = bench.deciding;
  const label = suggestion === "none" ? "Confirm no match" : suggestion ? `Accept as ${suggestion}` : "Accept";
  return [
    button(bench, "accept", label, suggestion ? ".primary" : ".primary.dormant"),
    group("exact", "close", "broad", "narrow", "related"),
    group("reject", "none", "unsure"),
    group("back", "skip", "undo"),
  ];
}

/** The sentence that Enter, or the button under the pointer, would record, and what speaks against it. */
export function statement(bench, preview) {
  const { choices, deciding } = bench;
  const onParent = preview === "parent" && choices.chosen?.parent;
  const verdict = onParent ? "broad" : (choices.chosen && preview !== "parent" && preview) || deciding.suggestion;
  if (!verdict) return h("p.sentence.quiet", null, "Choose or search for a target, or say that nothing matches.");
  const warnings = onParent ? [] : choices.against(verdict);
  const isOtherLink = (each) => each.mine && COMMANDS[each.verdict]?.links && each.target !== choices.chosen?.uri;
  const kept = COMMANDS[verdict].links && !warnings.length && deciding.opinions(choices.card).some(isOtherLink);
  return [
    h("p.sentence", null, deciding.sentence(verdict, onParent ? [onParent] : choices.parts)),
    warnings.length > 0 && h("p.caution", { title: warnings.join("\n") }, `⚠ ${warnings.join(" ")}`),
    kept && h("p.quiet", null, "This adds to your other link. To replace that one, withdraw it on the left."),
  ];
}

const SIGNS = { done: "✓", undone: "↶", warning: "⚠", note: "›" };

export function message(bench) {
  const dismiss = (action) => () => {
    bench.outbox.dismiss(action);
    bench.draw();
  };
  const refusals = bench.outbox.refused.map((action) =>
    h("p.refused", null, `⚠ Not saved: ${action.text}. ${action.error} `, h("button.link", { onclick: dismiss(action) }, "Dismiss")),
  );
  const { text, tone, id } = bench.message ?? { text: "Enter accepts the suggestion. Hold Shift to stay on the term and add another target.", tone: "note" };
  const { doubt } = bench;
  const revisit = () => {
    bench.queue.jump(doubt.action.source, true);
    close();
  };
  const close = () => {
    bench.doubt = null;
    bench.moved();
  };
  const afterthought = doubt && h(
    ".doubt",
    null,
    h("p", null, h("strong", null, "⚠ Saved, but check: "), doubt.action.text),
    doubt.warnings.map((warning) => h("p", null, warning)),
    h(".small-buttons", null, h("button", { onclick: revisit }, "Go to the term"), h("button", { onclick: close }, "Dismiss", kbd("Esc"))),
  );
  const line = h(`p.latest.${tone}`, { title: text }, `${SIGNS[tone]} ${text}`, id && h("span.quiet", null, " · Z undoes it"));
  return [afterthought, refusals, line];
}

export function helpDialog() {
  const line = (keys, help) => [h("dt", null, keys.map((key) => h("kbd", null, key))), h("dd", null, help)];
  const extra = {
    Decide: line(["Shift"], "With an accepting key: stay, to add another target"),
    "Choose a target": line(["1", "9"], "The target with that number"),
  };
  const groups = [...new Set(Object.values(COMMANDS).map((command) => command.group))].map((group) => {
    const commands = Object.values(COMMANDS).filter((command) => command.group === group);
    const lines = commands.map((command) => line(command.keys.map(keySign), command.help));
    return h("section", null, h("h3", null, group), h("dl", null, lines, extra[group]));
  });
  const dialog = h(
    "dialog.help",
    { "aria-label": "Keys", onclick: (event) => event.target === dialog && dialog.close() },
    h("header", null, h("h2", null, "Keys"), h("button", { onclick: () => dialog.close() }, "Close", kbd("Esc"))),
    h(".columns", null, groups),
  );
  return dialog;
}
