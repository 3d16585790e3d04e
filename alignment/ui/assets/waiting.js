// On every page: sends the decisions that still wait in this browser, and says so until they are saved.

import { Connection } from "./connection.js";
import { counted, fill, h } from "./dom.js";
import { Outbox } from "./outbox.js";

const LOOK_MS = 2000;

/** @typedef {{url: string, ticket: string, workspace: string, reviewer: string, page: string, except: string}} Data */
/** @typedef {{data: Data, parentElement: ShadowRoot, setTriggerValue: (name: string, value: string) => void}} Component */

/**
 * The scopes that have decisions waiting, each as "workspace/vocabulary/target/reviewer".
 * @param {string} workspace
 */
function scopes(workspace) {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(`align/outbox/1/${workspace}/`));
    return [...new Set(keys.map((key) => key.split("/").slice(3, -1).join("/")))];
  } catch {
    return [];
  }
}

class Waiting {
  /** @param {Component} component */
  constructor(component) {
    this.component = component;
    this.connection = new Connection();
    this.element = h(".waiting", { role: "status" });
    this.sent = 0;
    this.busy = false;
    this.words = "";
    component.parentElement.append(this.element);
    this.timer = setInterval(() => this.look(LOOK_MS), LOOK_MS);
  }

  /** @param {Component} component */
  attach(component) {
    if (component.data.page !== this.component.data.page) this.sent = 0;
    this.component = component;
    this.connection.use(component.data.url, component.data.ticket);
    Object.assign(this.connection, { onExpired: () => component.setTriggerValue("event", "renew") });
    this.look(0);
  }

  /** @param {number} age younger decisions are left to the review page, which may be open in another tab */
  async look(age) {
    if (!this.element.isConnected && age) clearInterval(this.timer);
    if (this.busy) return;
    this.busy = true;
    const before = this.sent;
    const lines = [];
    for (const scope of scopes(this.component.data.workspace)) {
      if (scope !== this.component.data.except) lines.push(...(await this.send(scope, age)));
    }
    if (this.sent)
      lines.push(h("p", null, `✓ Saved now: ${counted(this.sent, "decision")} that had waited in this browser.`));
    const words = lines.map((line) => line.textContent).join();
    if (words !== this.words) fill(this.element, lines);
    this.words = words;
    this.busy = false;
    if (this.sent > before) this.component.setTriggerValue("event", "sent");
  }

  /**
   * Gives what there is to say about one scope afterwards.
   * @param {string} scope
   * @param {number} age
   */
  async send(scope, age) {
    const [, vocabulary, target, reviewer] = scope.split("/");
    /** @type {(question: string, values: object) => Promise<object>} */
    const ask = (_, values) => this.connection.ask("deliver", { ...values, vocabulary, target });
    const outbox = new Outbox(scope, { ask }, () => {});
    Object.assign(outbox, { closed: true });
    if (Date.now() - outbox.waiting[0]?.order < age) return [];
    const mine = reviewer === this.component.data.reviewer;
    const unsaved = () => outbox.waiting.length + outbox.refused.length;
    const before = unsaved();
    if (mine) await outbox.send();
    this.sent += before - unsaved();
    const cause = mine
      ? `${outbox.trouble} Trying again…`
      : "They were made under another name. Give that name to save them.";
    const lines = outbox.waiting.length
      ? [`Not saved yet: ${counted(outbox.waiting.length, "decision")} on ${vocabulary}. ${cause}`]
      : [];
    const refusals = (mine ? outbox.refused : []).map((/** @type {{text: string, error: string}} */ action) => {
      const onclick = () => {
        outbox.dismiss(action);
        this.look(0);
      };
      return h(
        "p.caution",
        null,
        `⚠ Not saved: ${action.text}. ${action.error} `,
        h("button.link", { onclick }, "Dismiss"),
      );
    });
    return [...lines.map((line) => h("p.caution", null, `⚠ ${line}`)), ...refusals];
  }
}

/** @type {WeakMap<ShadowRoot, Waiting>} */
const mounted = new WeakMap();

/** @param {Component} component */
export default function (component) {
  const waiting = mounted.get(component.parentElement) ?? new Waiting(component);
  mounted.set(component.parentElement, waiting);
  waiting.attach(component);
}
