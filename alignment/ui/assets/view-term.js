// The left pane: the local term, what has been decided about it, and its history.

import { button } from "./view-controls.js";
import { counted, h, joined, kbd, link, linked, own } from "./dom.js";

export const STANDINGS = { open: "○", unsure: "?", disputed: "≠", mapped: "✓", "no match": "∅", covered: "↳", held: "!" };

export const standingChip = (standing) => h(`span.chip.${standing.replace(" ", "-")}`, null, `${STANDINGS[standing]} ${standing}`);

function termLink(bench, { uri, label }) {
  const go = () => {
    bench.queue.jump(uri, true);
    bench.moved();
  };
  return link(go, own(label));
}

export const labelList = (labels) =>
  h("p.labels", null, joined(labels.map(([text, tags]) => h("span", null, own(text, tags[0]), h("small", null, tags.join(" ")))), " "));

/** Under a note: the language that it is written in. */
export function noteLanguage(tag) {
  if (!tag) return null;
  try {
    return h("p.language", null, `Note in ${new Intl.DisplayNames("en", { type: "language" }).of(tag)}`);
  } catch {
    return h("p.language", null, `Note in “${tag}”`);
  }
}

function gloss({ gloss }) {
  if (!gloss) return null;
  const words = [gloss.english.join("; "), gloss.kind && `a kind of ${gloss.kind}`].filter(Boolean).join(" · ");
  return h("p.gloss", null, own(words), h("small", null, own(gloss.origin)));
}

/** A few of the catalogue's rows, whose title or material often tells what the term means. */
function examples({ examples }) {
  const row = (cells) => h("li", null, joined(cells.map(([header, cell]) => h("span", null, h("small", null, own(header)), own(cell))), " · "));
  return examples.length > 0 && [h("h3", null, "In the catalogue"), h("ul.examples", null, examples.map(row))];
}

/** Decisions that are kept but do not count. */
function held(bench, card) {
  const list = (entries) => h("ul.entries", null, entries.map((each) => h("li", null, h("span", null, each.text), h("small", null, own(each.by)))));
  return [
    card.held.length > 0 && h(
      ".kept-back",
      null,
      h("p", null, h("strong", null, "Held. "), "This was decided on a term that may be another one. It is not exported until someone checks."),
      list(card.held),
      h(".small-buttons", null, h("button", { onclick: () => bench.tellPage("recheck") }, "Check it on Re-check")),
    ),
    card.doubted.length > 0 && h(".kept-back", null, h("p", null, h("strong", null, "Not exported while unsure. "), "Accept it again to confirm it."), list(card.doubted)),
  ];
}

function image(bench, card) {
  if (!card.image) return null;
  if (!bench.data.images) {
    const allow = h("button", { onclick: () => bench.tellPage("images") }, "Show images");
    return h(".picture.withheld", null, h("span", null, `An image is at ${card.imageHost}`), allow);
  }
  const onerror = (event) => event.target.replaceWith(h("span.quiet", null, `The image at ${card.imageHost} did not load.`));
  const picture = h("img", { src: card.image, alt: card.label, referrerpolicy: "no-referrer", onerror });
  return h("a.picture", { href: card.image, target: "_blank", rel: "noreferrer" }, picture);
}

function opinion(bench, card, each) {
  const withdraw = () => {
    bench.deciding.withdraw(each, card.uri);
    bench.draw();
  };
  return h(
    "li",
    null,
    h("span", null, each.text),
    each.comment && h("q", { dir: "auto" }, each.comment),
    h("small", null, each.unsaved ? "not saved yet" : own(each.by), each.mine && !each.group && [" · ", h("button.link", { onclick: withdraw }, "Withdraw")]),
  );
}

function inheritance(bench, card) {
  const { cover, rulings } = card;
  if (!cover && !rulings.length) return null;
  const commands = { inheritance: "stop", part: "part" };
  return h(
    ".inherited",
    null,
    cover && h("p", null, h("strong", null, `${cover.title} `), cover.text, cover.from && [" ", termLink(bench, { uri: cover.from, label: "Go to that term" })]),
    h(".small-buttons", null, rulings.map((ruling) => button(bench, commands[ruling.name], ruling.label))),
  );
}

function membership(bench, { membership: group, family }) {
  if (!group) return null;
  return h(
    ".membership",
    null,
    h("p", null, own(group.why)),
    !family && group.fellows.length > 0 && h("p.kin", null, "In the same group: ", joined(group.fellows.map((each) => termLink(bench, each)), "\u00a0· ")),
    h(".small-buttons", null, button(bench, "head", ["Answer for the group “", own(group.label), `” (${group.terms})`])),
  );
}

function history(card) {
  const entries = card.history.map((entry) =>
    h(
      "li",
      null,
      h(entry.undone ? "s" : "span", null, entry.text),
      entry.comment && h("q", { dir: "auto" }, entry.comment),
      h("small", null, own(entry.by), ` · ${new Date(entry.time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })}`),
    ),
  );
  return h("details.history", null, h("summary", null, `History (${entries.length})`), h("ol.entries", null, entries));
}

export function termPane(bench, card) {
  const opinions = bench.deciding.opinions(card);
  const [meaning, ...otherNotes] = card.notes;
  const note = (selector, [text, lang]) => h(selector, { dir: "auto", lang: lang || null }, linked(text));
  const more = card.childCount - card.children.length;
  return [
    h("p.path", null, card.path.length ? joined(card.path.map((each) => termLink(bench, each)), " › ") : card.word ? "A word that heads a group; it is no term itself" : !card.family && "Top term"),
    h("h2", { dir: "auto", lang: card.lang || null }, card.label),
    h("p.facts", null, standingChip(card.standing), card.count > 0 && h("span", null, counted(card.count, "object")), card.settles > 0 && !card.family && h("span", null, `exact or broad also covers ${counted(card.settles, "term")}`)),
    card.watchers.length > 0 && h("p.caution", null, "⚠ Also open on the screen of ", own(card.watchers.join(", "))),
    card.labels.length > 0 && labelList(card.labels),
    image(bench, card),
    gloss(card),
    meaning && [note("p.note", meaning), noteLanguage(meaning[1])],
    held(bench, card),
    opinions.length > 0 && h("ul.entries.opinions", null, opinions.map((each) => opinion(bench, card, each))),
    inheritance(bench, card),
    examples(card),
    membership(bench, card),
    card.childCount > 0 && [
      h("h3", null, "Narrower terms"),
      h("p.kin", null, joined(card.children.map((each) => termLink(bench, each)), "\u00a0· "), more > 0 && ` and ${more} more`),
    ],
    otherNotes.map((each) => [note("p.aside", each), each[1] !== meaning[1] && noteLanguage(each[1])]),
    card.columns.map(([header, cell]) => h("p.aside", null, own(header), ": ", own(cell))),
    card.history.length > 0 && history(card),
  ];
}

export function emptyPane(bench) {
  const { queue } = bench;
  if (queue.trouble) return [h("h2", null, "Waiting for the workbench"), h("p", null, `${queue.trouble} Trying again…`)];
  if (!queue.exhausted) return h("p.quiet", null, "Loading…");
  const show = (label, filters) => h("button", { onclick: () => bench.view.bar.set(filters) }, label);
  const narrowed = Object.keys(queue.filters).some((name) => name !== "order");
  const { counts, queued, others, improvable, check } = queue.summary;
  if (queued && others.length) return [h("h2", null, "Your colleagues have the last terms"), h("p", null, "Any that they leave will come here.")];
  const cleared = Object.fromEntries(Object.keys(queue.filters).map((name) => [name, ""]));
  if (check) {
    const [event, label] = check.kind === "derived" ? ["export", "Go to Export"] : ["bulk", "Back to Bulk"];
    const next = [h("button.primary", { onclick: () => bench.tellPage(event) }, label), show("Review one by one", cleared)];
    return [h("h2", null, "The sample is checked"), check.found.map((text) => h("p", null, text)), h(".small-buttons", null, next)];
  }
  return [
    h("h2", null, narrowed ? "No more terms in this queue" : "Nothing is left to decide"),
    h("p", null, narrowed ? "Widen the filters to go on." : "Check what remains, or take your mappings from the Export page."),
    h(
      ".small-buttons",
      null,
      narrowed && !queue.filters.state && show("Include decided terms", { state: "all" }),
      narrowed && show("Clear the filters", cleared),
      improvable > 0 && show(`${improvable} might be improved`, { ...cleared, state: "improvable" }),
      ["unsure", "disputed", "held", "covered"].map((state) => counts[state] > 0 && show(`${counts[state]} ${state}`, { ...cleared, state })),
      h("button", { onclick: () => bench.view.drawer.open("tree") }, "Tree", kbd("T")),
      h("button.primary", { onclick: () => bench.tellPage("export") }, "Export"),
    ),
  ];
}
