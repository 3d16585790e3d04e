// The term on screen, the way back, and the next terms, loaded ahead so that moving on needs no request.

import { explain, oneAtATime } from "./connection.js";

const POLL_MS = 3000;
const FINDING_MS = 300;
const KEPT_CARDS = 300;

export class Queue {
  constructor(connection, { term, filters }, onChange) {
    this.connection = connection;
    this.onChange = onChange;
    this.cards = new Map();
    this.at = null;
    this.wanted = term || null; // a term to show once its card has come
    this.behind = [];
    this.forward = []; // terms left by going back
    this.summary = null;
    this.trouble = "";
    this.visited = new Set();
    this.reset(filters);
  }

  get card() {
    return this.cards.get(this.at);
  }

  /** Nothing is on screen yet, but something may come. */
  get loading() {
    return !this.card && !this.exhausted;
  }

  reset(filters) {
    this.filters = filters;
    this.ahead = [];
    this.forward = [];
    this.cursor = null; // the queue continues after this term
    this.passed = []; // the terms shown lately, which go to the end of the queue
    this.exhausted = false;
    this.fresh = true;
  }

  filter(changes) {
    this.show(null);
    this.wanted = null;
    this.reset(Object.fromEntries(Object.entries({ ...this.filters, ...changes }).filter(([, value]) => value)));
    this.look();
  }

  next() {
    this.show(this.forward.pop() ?? this.ahead[0] ?? null);
  }

  back() {
    const [left, previous] = [this.at, this.behind.pop()];
    if (!previous) return;
    if (left) this.forward.push(left);
    this.at = null;
    this.show(previous, false);
  }

  /** Go to any term. With `returning`, the next step leads back to the one on screen now. */
  jump(uri, returning = false) {
    if (uri === this.at) return;
    if (!returning) this.forward = [];
    else if (this.at) this.forward.push(this.at);
    if (returning) this.at = null;
    this.behind = this.behind.filter((each) => each !== uri);
    this.show(uri, !returning);
  }

  show(uri, advancing = true) {
    if (this.at) this.behind.push(this.at);
    [this.at, this.wanted] = this.cards.has(uri) ? [uri, null] : [null, uri];
    if (uri && advancing) [this.cursor, this.passed] = [uri, [...this.passed.slice(-40), uri]];
    this.visited.add(uri);
    this.ahead = this.ahead.filter((each) => each !== uri);
    this.exhausted = false;
  }

  /** An answer that was slow must not replace a card that reflects more of the log. */
  take(cards) {
    for (const card of cards) {
      if (card.version >= (this.cards.get(card.uri)?.version ?? 0)) {
        this.cards.delete(card.uri);
        this.cards.set(card.uri, card);
      }
    }
    const needed = new Set([this.at, ...this.ahead]);
    for (const uri of this.cards.keys()) if (this.cards.size > KEPT_CARDS && !needed.has(uri)) this.cards.delete(uri);
  }

  /** Ask for the next terms and for what others have decided. */
  look = oneAtATime(async () => {
    clearTimeout(this.poll);
    if (this.closed) return;
    try {
      await this.lookOnce();
      this.trouble = "";
    } catch (error) {
      this.trouble = explain(error);
    }
    this.poll = setTimeout(this.look, this.trouble ? 1000 : this.card?.finding ? FINDING_MS : POLL_MS);
    this.onChange();
  });

  async lookOnce() {
    const { filters, cursor, fresh, wanted } = this;
    const term = wanted ?? this.at;
    const held = [term, ...this.ahead].filter((uri) => this.cards.has(uri));
    const have = Object.fromEntries(held.map((uri) => [uri, this.cards.get(uri).digest]));
    this.visited = new Set();
    const answer = await this.connection.ask("look", { filters, term, cursor, passed: this.passed, fresh, have });
    this.take(answer.cards);
    if (filters !== this.filters) return;
    this.fresh = false;
    this.summary = answer.summary;
    this.notice = answer.notice;
    this.ahead = answer.ahead.filter((uri) => !this.visited.has(uri) && !this.settling?.(uri) && this.cards.has(uri));
    if (this.at || this.wanted !== wanted) return;
    const first = wanted && answer.term ? answer.term : this.ahead[0];
    this.show(first ?? null, !wanted || !this.cursor);
    this.exhausted = !first;
  }
}
