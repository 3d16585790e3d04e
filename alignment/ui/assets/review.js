// The review page: joins the queue, the choices, the outbox, the keys and the view.

import { Choices } from "./choices.js";
import { Connection, oneAtATime } from "./connection.js";
import { Deciding } from "./deciding.js";
import { Family } from "./family.js";
import { Keys } from "./keys.js";
import { keepKeysOffline } from "./offline.js";
import { Outbox } from "./outbox.js";
import { keyOf } from "./pairs.js";
import { Queue } from "./queue.js";
import { View } from "./view.js";

// A decision on one term steers the next. News that comes this soon may still reorder it: nobody has read it yet.
const UNREAD_MS = 250;
// A warning on a saved decision stays for this many more terms. The Findings page keeps it after that.
const DOUBT_TERMS = 3;

class Bench {
  constructor(component) {
    const { data, parentElement } = component;
    this.unchecked = [];
    this.listeners = new AbortController();
    this.connection = new Connection();
    this.connection.onExpired = () => this.renewTicket();
    this.attach(component);
    this.outbox = new Outbox(data.scope, this.connection, (answer) => this.saved(answer));
    this.queue = new Queue(this.connection, data.start, () => this.draw());
    this.queue.settling = (uri) => this.outbox.waiting.some((each) => (each.source === uri && each.verdict !== "undo" && !each.withdraws) || this.covers(each, uri));
    this.choices = new Choices(this.connection, () => this.draw(), (text) => this.say(text, "warning"));
    this.family = new Family(this.connection, () => this.draw());
    this.deciding = new Deciding(this);
    this.keys = new Keys(this, this.listeners.signal);
    this.view = new View(this, parentElement);
    keepKeysOffline(this.view.root, this.listeners.signal);
    addEventListener("beforeunload", (event) => this.beforeLeaving(event), { signal: this.listeners.signal });
    this.draw();
  }

  attach({ data, setTriggerValue }) {
    this.data = data;
    this.tellPage = (value) => setTriggerValue("event", value);
    this.connection.use(data.url, data.ticket);
  }

  close() {
    this.listeners.abort();
    this.closed = this.queue.closed = this.outbox.closed = true;
    this.view.root.remove();
  }

  /** Whether an answer for a group may cover a term, which must then not come next before the server has said. */
  covers(action, uri) {
    return Boolean(action.group && this.queue.cards.get(uri)?.membership?.heads.includes(action.source));
  }

  say(text, tone, id) {
    this.message = { text, tone, id };
  }

  askForName() {
    this.say("Not recorded. Give your name first, at the top of the page.", "warning");
    document.querySelector("input[autocomplete=name], input[autocomplete=organization]")?.focus();
  }

  renewTicket() {
    if (this.closed || Date.now() - this.renewed < 3000) return;
    this.renewed = Date.now();
    this.tellPage("renew");
  }

  beforeLeaving(event) {
    if (this.outbox.waiting.length && (this.outbox.trouble || !this.outbox.durable)) event.preventDefault();
  }

  saved(answer) {
    if (answer) {
      this.queue.take(answer.cards);
      // An answer that is already on its way may still offer these terms.
      for (const { source } of answer.actions) this.queue.visited.add(source);
      for (const uri of this.queue.cards.keys()) if (answer.actions.some((action) => this.covers(action, uri))) this.queue.visited.add(uri);
      this.queue.look();
      const noticed = answer.actions.findLast(({ id }) => answer.receipts[id].notices?.length);
      if (noticed) this.doubt = { action: noticed, warnings: answer.receipts[noticed.id].notices, termsLeft: DOUBT_TERMS };
      this.unchecked.push(...answer.actions.filter((action) => !action.checked));
      this.check();
    }
    this.draw();
  }

  /** Raise any warning on a saved decision that the reviewer was not shown beforehand. */
  check = oneAtATime(async () => {
    const actions = this.unchecked.splice(0);
    if (!actions.length) return;
    const found = await this.connection.ask("warnings", { actions }).catch(() => ({}));
    const action = actions.findLast(({ id }) => found[id]?.length);
    if (!action) return;
    const told = this.doubt?.action === action ? this.doubt.warnings : [];
    this.doubt = { action, warnings: [...new Set([...told, ...found[action.id]])], termsLeft: DOUBT_TERMS };
    this.draw();
  });

  /** After a command. If a decision is on its way, the answer to that will load the next terms. */
  moved() {
    const elsewhere = this.queue.at !== this.choices.card?.uri;
    if (elsewhere && (!this.outbox.waiting.length || this.outbox.trouble || !this.queue.card) && !this.queue.exhausted) this.queue.look();
    this.draw();
  }

  draw() {
    if (this.closed) return;
    const { queue, choices, family } = this;
    const card = queue.card ?? null;
    if (card?.uri !== choices.card?.uri) {
      this.view.enterTerm(card?.uri);
      this.shownAt = performance.now();
      if (this.doubt && !this.doubt.termsLeft--) this.doubt = null;
      choices.start(card);
      family.start(card);
    } else if (card !== choices.card) {
      const unread = !choices.touched && (performance.now() - this.shownAt < UNREAD_MS || !choices.rows.length);
      if (unread) choices.start(card);
      else choices.update(card);
      if (unread && !family.marks.size && family.cursor < 0 && family.mode === "all") family.start(card);
      else family.update(card);
    }
    family.follow(choices.parts[0]?.uri);
    if (queue.notice) this.say(queue.notice, "warning");
    queue.notice = "";
    this.view.draw();
    const screen = `${card?.uri} ${choices.parts.map(keyOf)} ${choices.chosen?.relation}`;
    if (screen !== this.screen) {
      this.screen = screen;
      this.keys.awaitPaint();
    } else queueMicrotask(() => this.keys.drain());
    this.showAddress();
  }

  /** Each term has its own address. Browsers limit how often that may change. */
  showAddress() {
    clearTimeout(this.addressTimer);
    this.addressTimer = setTimeout(() => {
      if (this.closed || this.queue.loading) return;
      const term = this.queue.card ? { term: this.queue.at } : {};
      const query = `?${new URLSearchParams({ ...this.data.address, ...term, ...this.queue.filters })}`;
      if (query !== location.search) history.replaceState(history.state, "", query);
    }, 120);
  }
}

const benches = new WeakMap();

// Streamlit calls this again whenever the page's data or theme changes.
export default function (component) {
  const { parentElement, data } = component;
  let bench = benches.get(parentElement);
  if (bench && bench.data.scope !== data.scope) {
    const { queue } = bench;
    bench.close();
    if (queue.at) component = { ...component, data: { ...data, start: { term: queue.at, filters: queue.filters } } };
    bench = null;
  }
  if (bench) bench.attach(component);
  else benches.set(parentElement, (bench = new Bench(component)));
  bench.outbox.send();
  bench.queue.look();
  // Streamlit runs this when the page is left, but also when a newer call has overtaken this one.
  return () => setTimeout(() => parentElement.isConnected || bench.close());
}
