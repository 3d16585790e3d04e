// The targets on offer for the term on screen: its candidates, search results, or a level of the target's tree.

import { explain, oneAtATime } from "./connection.js";
import { afterPaint } from "./dom.js";
import { keyOf, same } from "./pairs.js";

export class Choices {
  constructor(connection, onChange, onTrouble) {
    Object.assign(this, { connection, onChange, onTrouble });
    this.start(null);
  }

  start(card) {
    this.card = card;
    this.details = new Map(card?.detail ? [[card.detail.uri, card.detail]] : []);
    this.cautions = new Map();
    this.compound = [];
    this.touched = false;
    this.offered = card?.rows ?? [];
    this.showCandidates();
    // Where somebody found no match, agreeing with that comes before any candidate.
    if (card?.standing === "no match") this.index = -1;
  }

  /** Newer facts about the same term. Rows keep their places, since the reviewer is reading them. */
  update(card) {
    const newer = new Map(card.rows.map((row) => [keyOf(row), row]));
    const known = new Set(this.offered.map(keyOf));
    const showing = this.rows === this.offered;
    this.card = card;
    this.offered = [
      ...this.offered.map((row) => ({ ...(newer.get(keyOf(row)) ?? row), relation: row.relation })),
      ...card.rows.filter((row) => !known.has(keyOf(row))),
    ];
    if (showing) this.rows = this.offered;
    for (const known of [...this.details.values(), ...this.cautions.values()]) known.stale = true;
    this.loadDetail();
  }

  get chosen() {
    return this.rows[this.index];
  }

  get detail() {
    return this.details.get(keyOf(this.chosen));
  }

  /** Whether the reviewer can see all that speaks against accepting this row. */
  isChecked(row) {
    const known = row === this.chosen && !this.compound.length && this.cautions.get(keyOf(row));
    return Boolean(known) && !known.stale;
  }

  /** What speaks against accepting the chosen row with a relation. */
  against(relation) {
    return (!this.compound.length && this.cautions.get(keyOf(this.chosen))?.[relation]) || [];
  }

  /** What accepting would link to. The chosen row joins a compound only if the reviewer has moved to it since. */
  get parts() {
    if (!this.compound.length) return this.chosen ? [this.chosen] : [];
    return [...this.compound, ...(this.picked ? this.newParts() : [])];
  }

  newParts() {
    return this.chosen ? (this.chosen.parts ?? [this.chosen]).filter((part) => !this.inCompound(part)) : [];
  }

  inCompound(row) {
    return this.compound.some((part) => same(part, row));
  }

  toggleCompound() {
    const row = this.chosen;
    this.compound = this.inCompound(row) ? this.compound.filter((part) => !same(part, row)) : [...this.compound, ...this.newParts()];
    this.picked = false;
    this.touched = true;
  }

  /** A compound that has only its head so far. */
  get unfinished() {
    return this.compound.length > 0 && this.parts.length < 2;
  }

  /** The machine has little faith in the row, and the reviewer has not chosen it either. */
  get poor() {
    return Boolean(this.chosen?.poor) && !this.picked && !this.compound.length;
  }

  choose(index) {
    this.touched = true;
    this.picked = true;
    this.index = Math.max(0, Math.min(index, this.rows.length - 1));
    this.loadDetail();
  }

  showCandidates() {
    this.request = null;
    this.heading = null;
    this.rows = this.offered;
    this.index = 0;
    this.picked = false;
    this.loadDetail();
  }

  search(text) {
    if (text.trim()) return this.list("search", { text });
    this.showCandidates();
    this.onChange();
  }

  /** Show `uri` among its siblings, or with `below`, its children. */
  browse(uri, below = false, relation = null) {
    return this.list("level", { target: uri, below, relation });
  }

  async list(question, values) {
    const request = (this.request = {});
    this.touched = true;
    try {
      const answer = await this.connection.ask(question, { ...values, term: this.card.uri });
      if (request !== this.request) return;
      Object.assign(this, { heading: answer.heading, rows: answer.rows, request: null });
      if (answer.detail) this.details.set(answer.detail.uri, answer.detail);
      this.choose(answer.index);
    } catch (error) {
      if (request !== this.request) return;
      this.request = null;
      this.onTrouble(explain(error));
    }
    this.onChange();
  }

  loadDetail() {
    afterPaint(() => {
      this.loadTree();
      this.loadCautions();
    });
  }

  loadTree = oneAtATime(() => this.load("detail", this.details));

  loadCautions = oneAtATime(() => this.load("cautions", this.cautions));

  /** These are extras: without a connection the reviewer goes on without them. */
  async load(question, known) {
    const key = keyOf(this.chosen);
    if (!key || (known.has(key) && !known.get(key).stale)) return;
    const { uri: target, components } = this.chosen;
    const answer = await this.connection.ask(question, { term: this.card.uri, target, components }).catch(() => null);
    if (!answer) return;
    known.set(key, answer);
    this.onChange();
  }
}
