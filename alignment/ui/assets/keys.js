// Takes key presses, and lets each act only on a screen that has been painted.

import { commandFor } from "./commands.js";
import { afterPaint } from "./dom.js";

// A press waits this long for a term or list that is on its way. After that, the reviewer has not seen it.
const WAIT_MS = 300;
const TYPING_PAUSE_MS = 1000;
const FIELDS = "input, textarea, select, [contenteditable], dialog, [role=dialog], [role=menu], [role=listbox]:not(.rows)";

function keyOf(event) {
  // Under a Greek, Cyrillic or Arabic layout, a letter key counts as the Latin letter in its place.
  if (/^\p{L}$/u.test(event.key) && !/^\p{sc=Latin}$/u.test(event.key) && /^Key/.test(event.code)) {
    return event.code.at(-1).toLowerCase();
  }
  return event.key?.length === 1 ? event.key.toLowerCase() : event.key;
}

function meantForUs(event) {
  const path = event.composedPath().filter((node) => node instanceof Element);
  if (event.isComposing || event.altKey || path.some((node) => node.matches(FIELDS))) return false;
  if (document.querySelector("[data-testid=stPopoverBody]")?.checkVisibility()) return false;
  if (event.ctrlKey || event.metaKey) return keyOf(event) === "z" && !event.shiftKey;
  return !((event.key === "Enter" || event.key === " ") && path[0]?.matches("button, a, summary"));
}

export class Keys {
  constructor(bench, signal) {
    this.bench = bench;
    this.presses = [];
    this.painted = false;
    addEventListener("keydown", (event) => this.onKey(event), { signal, capture: true });
  }

  onKey(event) {
    if (!meantForUs(event)) return;
    if (performance.now() < this.deafUntil) return this.ignoreTyping();
    const command = commandFor(keyOf(event));
    if (!command) return;
    event.preventDefault();
    event.stopPropagation(); // Streamlit has letter shortcuts of its own
    if (!(event.repeat && (command.decides || command.once))) this.press(command, event.shiftKey);
  }

  press(command, shift) {
    if (!command.opens) {
      this.presses.push([command, shift]);
      this.drain();
    } else if (command.needsTerm && !this.bench.queue.card) this.ignoreTyping();
    // Never held back: the letters typed meanwhile would be taken for commands.
    else command.run(this.bench);
  }

  /** The reviewer is typing into a field that is not there. Those letters must decide nothing. */
  ignoreTyping() {
    this.deafUntil = performance.now() + TYPING_PAUSE_MS;
    this.bench.say("No term was on screen, so your typing was not taken.", "warning");
    this.bench.draw();
  }

  /** The term or the chosen target has changed: hold presses until the browser has shown it. */
  awaitPaint() {
    const frame = (this.frame = {});
    this.painted = false;
    afterPaint(() => {
      if (frame !== this.frame) return;
      this.painted = true;
      this.drain();
    });
  }

  drain() {
    const { bench } = this;
    while (this.presses.length && this.painted) {
      const [command, shift] = this.presses[0];
      const needsTerm = command.decides || command.needsTerm;
      if (needsTerm && (bench.queue.loading || (command.decides && bench.choices.request))) return this.expireSoon();
      clearTimeout(this.expiry);
      this.expiry = null;
      this.presses.shift();
      if (needsTerm && !bench.queue.card) continue;
      command.run(bench, shift);
      bench.moved();
    }
  }

  expireSoon() {
    this.expiry ??= setTimeout(() => {
      this.expiry = null;
      this.presses = [];
      this.bench.say("That key was not taken: the page was still loading.", "warning");
      this.bench.draw();
    }, WAIT_MS);
  }
}
