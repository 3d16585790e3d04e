// Turns the reviewer's choice into an entry for the log, and takes entries back.

import { explain } from "./connection.js";
import { counted, own } from "./dom.js";
import { replaces, same } from "./pairs.js";

// Unicode isolates keep a right-to-left label from reordering the sentence around it.
const isolated = (text) => (own(text) === text ? text : `\u2068${text}\u2069`);

const BROADER = ["exact", "close", "broad"];
const UNFINISHED = "Choose the next part of the compound, or press Esc to cancel it.";

const originOf = ({ rank, confidence, origin }) => ({ kind: rank ? "candidate" : origin ?? "search", rank, confidence });

export class Deciding {
  constructor(bench) {
    this.bench = bench;
    this.done = []; // this visit's steps, for undo
    this.ticks = new Map();
  }

  /** The sentence for a verdict on the term on screen. */
  sentence(verdict, parts = this.bench.choices.parts) {
    const target = parts.map((part) => isolated(part.name)).join("” AND “");
    const words = { source: isolated(this.bench.queue.card.label), target };
    const members = this.bench.family.membersOnly && BROADER.includes(verdict);
    return this.bench.data.sentences[members ? "members" : verdict].replace(/\{(source|target)\}/g, (_, side) => words[side]);
  }

  /** The verdict that Enter gives. */
  get suggestion() {
    const { parts, chosen, card, unfinished, poor } = this.bench.choices;
    if (unfinished || poor) return null;
    if (this.bench.family.membersOnly) return parts.length ? "broad" : null;
    if (parts.length > 1) return "exact";
    if (chosen) return this.rejected(chosen) ? null : chosen.relation;
    return card?.standing === "no match" ? "none" : null;
  }

  /** The term's opinions as they will be once everything is saved. */
  opinions(card) {
    const waiting = this.bench.outbox.waiting.filter((action) => action.source === card.uri);
    const undone = new Set(this.bench.outbox.waiting.map((action) => action.undoes));
    const saved = new Set(card.opinions.map((opinion) => opinion.batch));
    let opinions = card.opinions.filter((opinion) => !undone.has(opinion.batch));
    for (const action of waiting.filter(({ id, verdict }) => verdict !== "undo" && !undone.has(id) && !saved.has(id))) {
      if (action.withdraws) opinions = opinions.filter((each) => each.id !== action.withdraws);
      else opinions = [...opinions.filter((each) => !each.mine || !replaces(action, each)), { ...action, mine: true, unsaved: true }];
    }
    return opinions;
  }

  rejected(row) {
    const latest = this.opinions(this.bench.choices.card).findLast((each) => each.mine && same(each, row));
    return latest?.verdict === "reject" && !latest.rejected;
  }

  accept(relation, stay, parts = this.bench.choices.parts) {
    if (!parts.length) return this.bench.say("Choose a target first, or search for one with /.", "warning");
    if (this.bench.choices.unfinished) return this.bench.say(UNFINISHED, "warning");
    const [head, ...rest] = parts;
    const origin = originOf(head);
    const components = [...rest.map((part) => part.uri), ...(rest.length ? [] : head.components ?? [])];
    const { choices } = this.bench;
    const checked = choices.isChecked(head) && choices.against(relation).every((text) => choices.against(head.relation).includes(text));
    const text = this.sentence(relation, parts);
    if (this.record({ verdict: relation, target: head.uri, components, origin, text, checked }, stay)) this.bench.choices.compound = [];
  }

  acceptSuggestion(stay) {
    if (this.suggestion === "none") this.noMatch();
    else if (this.suggestion) this.accept(this.suggestion, stay);
    else if (this.bench.choices.unfinished) this.bench.say(UNFINISHED, "warning");
    else if (this.bench.choices.poor) this.bench.view.offerSearch();
    else this.bench.say("Nothing is suggested. Search with /, or press 0 for no match.", "warning");
  }

  acceptParent(stay) {
    const parent = this.bench.choices.chosen?.parent;
    if (this.bench.choices.compound.length) this.bench.say("Accept the compound first, or press Esc to cancel it.", "warning");
    else if (parent) this.accept("broad", stay, [parent]);
    else this.bench.say("The chosen target has no parent.", "warning");
  }

  reject() {
    const { choices } = this.bench;
    const row = choices.chosen;
    if (!row || this.rejected(row)) return;
    const text = this.sentence("reject", [row]);
    if (!this.record({ verdict: "reject", target: row.uri, components: row.components, origin: originOf(row), text }, true)) return;
    choices.choose(choices.index + 1);
    choices.picked = false;
  }

  noMatch() {
    this.record({ verdict: "none", text: this.sentence("none") });
  }

  unsure() {
    this.record({ verdict: "unsure", text: this.sentence("unsure") });
  }

  comment() {
    this.record({ verdict: "remark", text: this.sentence("remark") }, true);
  }

  /** A ruling on the hierarchy, such as that the term is a part of its parent. */
  rule(name) {
    const ruling = this.bench.queue.card.rulings.find((each) => each.name === name);
    if (ruling) this.record({ verdict: "remark", topic: ruling.topic, parent: ruling.parent, text: ruling.text }, true);
  }

  record(fields, stay = false) {
    const { bench } = this;
    if (!bench.data.reviewer) return bench.askForName();
    const { family, queue } = bench;
    bench.view.family.noteSeen();
    const group = ["reject", "unsure", "remark"].includes(fields.verdict) ? null : family.answer(fields.verdict);
    const ticked = Object.keys(group?.ticked ?? {}).length;
    if (family.membersOnly) {
      if (!BROADER.includes(fields.verdict) || fields.components?.length) return bench.say("These terms can only be given one broader target. Press → to decide them one by one.", "warning");
      if (!ticked) return bench.say("Tick at least one term of the group: G, then Space.", "warning");
    }
    if (group) fields = { ...fields, group, text: `${fields.text}, with ${counted(ticked, "ticked term")}` };
    const top = bench.choices.offered.find((row) => row.rank);
    const first = top && [top.uri, top.confidence];
    const action = bench.outbox.add({ ...fields, source: bench.queue.at, label: bench.queue.card.label, first, comment: bench.view.takeComment() });
    this.done.push(action);
    bench.say(action.text, "done", action.id);
    bench.choices.touched = true;
    if (group) {
      queue.ahead = queue.ahead.filter((uri) => !bench.covers(action, uri));
      this.ticks.set(action.id, family.answered());
    }
    if (group?.split) bench.view.endSearch();
    else if (!stay) queue.next();
    return action;
  }

  /** With `whole`, also a step on many terms that was made on another page. */
  async undo(whole) {
    const { bench } = this;
    this.done = this.done.filter((action) => !action.error);
    let last = this.done.pop() ?? this.lastWaiting();
    if (!last) {
      if (this.asking || !bench.data.reviewer) return;
      this.asking = true;
      const skip = bench.outbox.waiting.map((action) => action.undoes);
      last = await bench.connection.ask("latest", { skip }).catch((error) => bench.say(explain(error), "warning"));
      this.asking = false;
    }
    if (last?.terms > 1 && !whole) {
      bench.say(`Your last step was a batch on ${counted(last.terms, "term")}, such as: ${last.text}. Shift+Z undoes all of it.`, "warning");
    } else if (last) {
      const text = last.terms > 1 ? `a batch on ${counted(last.terms, "term")}` : last.text;
      bench.outbox.add({ verdict: "undo", source: last.source, undoes: last.id, text: `Undo: ${text}` });
      if (bench.doubt?.action.id === last.id) bench.doubt = null;
      bench.say(`Undone: ${text}`, "undone");
      bench.view.restoreComment(last.source, last.comment);
      bench.family.bringBack(this.ticks.get(last.id) ?? null);
      bench.queue.jump(last.source, true);
    }
    bench.moved();
  }

  /** Left in the outbox by an earlier visit. */
  lastWaiting() {
    const { waiting } = this.bench.outbox;
    return waiting.findLast(({ id, verdict }) => verdict !== "undo" && !waiting.some((each) => each.undoes === id));
  }

  withdraw({ id, text }, source) {
    const action = this.bench.outbox.add({ verdict: "withdraw", source, withdraws: id, text: `Withdrawal of: ${text}` });
    this.done.push(action);
    if (this.bench.doubt?.action.id === id) this.bench.doubt = null;
    this.bench.say(`Withdrawn: ${text}`, "undone", action.id);
  }
}
