// What Getty says to be careful about in a record.

import { h, joined, link, own } from "./dom.js";

/** @type {Record<string, string>} */
const MARKS = { avoid: "to be avoided", local: "local use" };

/**
 * The records that this one is easily mistaken for.
 * @param {{uri: string, label: string}[]} others
 * @param {(uri: string) => void} open
 */
export function distinct(others, open) {
  if (!others.length) return null;
  const links = others.map(({ uri, label }) => link(() => open(uri), own(label)));
  return h("p.against.distinct", null, "⚠ Not to be confused with ", joined(links, "; "));
}

/**
 * Terms that Getty marks or comments on.
 * @param {[text: string, lang: string, marks: string[], comment: string][]} flags
 */
export function flagged(flags) {
  if (!flags.length) return null;
  const lines = flags.map(([text, lang, marks, comment]) => {
    const chips = marks.map((mark) => [" ", h("span.chip.unsure", null, MARKS[mark] ?? mark)]);
    return h("p.kin.flagged", null, own(text, lang), chips, comment && [" ", h("small", null, own(comment))]);
  });
  return [h("h3", null, "Getty's remarks on terms"), lines];
}
