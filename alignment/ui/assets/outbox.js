// Decisions wait here, in the browser's storage, until the server says that they are on disk.
// Each has an id, and the log ignores an id that it has, so sending one twice is harmless.

import { explain } from "./connection.js";
import { afterPaint } from "./dom.js";

const RETRY_MS = 1000;

function newId() {
  return [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

export class Outbox {
  constructor(scope, connection, onChange) {
    // One key for each decision, so that two tabs never overwrite each other's.
    this.prefix = `align/outbox/1/${scope}/`;
    this.connection = connection;
    this.onChange = onChange;
    this.trouble = "";
    this.durable = true;
    const stored = this.restore();
    this.waiting = stored.filter((action) => !action.error);
    this.refused = stored.filter((action) => action.error);
  }

  add(fields) {
    const action = { ...fields, id: newId(), order: Math.max(Date.now(), (this.waiting.at(-1)?.order ?? 0) + 1) };
    this.waiting.push(action);
    this.store(action);
    // Requests wait for the next term to be painted. A hidden tab paints nothing, hence the timer.
    afterPaint(() => this.send());
    setTimeout(() => this.send(), 100);
    return action;
  }

  dismiss(action) {
    this.refused = this.refused.filter((each) => each !== action);
    this.forget(action);
  }

  async send() {
    if (this.sending || !this.waiting.length) return;
    this.sending = true;
    clearTimeout(this.retry);
    let answer;
    try {
      const actions = this.waiting.slice(0, 100);
      answer = { actions, ...(await this.connection.ask("save", { actions, now: Date.now() })) };
      this.trouble = "";
      this.acknowledge(answer.receipts);
    } catch (error) {
      this.trouble = explain(error);
      if (!this.closed) this.retry = setTimeout(() => this.send(), RETRY_MS);
    }
    this.sending = false;
    this.onChange(answer);
    if (answer) await this.send();
  }

  acknowledge(receipts) {
    for (const action of this.waiting.filter(({ id }) => id in receipts)) {
      action.error = receipts[action.id].error;
      if (action.error) {
        this.refused.push(action);
        this.store(action);
      } else this.forget(action);
    }
    this.waiting = this.waiting.filter(({ id }) => !(id in receipts));
  }

  store(action) {
    this.withStorage((storage) => storage.setItem(this.prefix + action.id, JSON.stringify(action)));
  }

  forget(action) {
    this.withStorage((storage) => storage.removeItem(this.prefix + action.id));
  }

  restore() {
    const read = (storage) =>
      Object.keys(storage).filter((key) => key.startsWith(this.prefix)).map((key) => JSON.parse(storage[key]));
    return (this.withStorage(read) ?? []).sort((one, other) => one.order - other.order);
  }

  /** Storage may be full or forbidden. The page then warns before it is closed with decisions waiting. */
  withStorage(use) {
    try {
      return use(localStorage);
    } catch {
      this.durable = false;
    }
  }
}
