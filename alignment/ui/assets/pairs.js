// What a row or an opinion is about: one target, or the several of a compound in any order.

/** @typedef {{uri?: string, target?: string | null, components?: string[]}} About */

/** @param {About | undefined} about */
export const keyOf = (about) => about && [about.uri ?? about.target, ...(about.components ?? [])].sort().join(" ");

/**
 * @param {About | undefined} one
 * @param {About | undefined} other
 */
export const same = (one, other) => keyOf(one) === keyOf(other);

const ACCEPTING = ["exact", "close", "broad", "narrow", "related"];

/**
 * Whether a reviewer's new opinion takes the place of their old one. The log has the last word on this;
 * the page needs it only for as long as the new one is not saved.
 * @param {About & {verdict: string}} newer
 * @param {About & {verdict: string}} older
 */
export function replaces(newer, older) {
  if (newer.verdict === "remark" || older.verdict === "remark") return false;
  if (newer.target && older.target) return same(newer, older);
  return [newer, older].every((each) => !each.target || ACCEPTING.includes(each.verdict));
}
