// Everything that a key or a button can do. The buttons and the help are drawn from this table.

const relation = (name, key, help) => ({
  keys: [key], label: name[0].toUpperCase() + name.slice(1), help, group: "Decide", decides: true, links: true, verdict: name,
  run: (bench, stay) => bench.deciding.accept(name, stay),
});

const decision = (keys, label, help, run, verdict) => ({ keys, label, help, group: "Decide", decides: true, run, verdict });
const onTerm = (group, keys, label, help, run) => ({ keys, label, help, group, needsTerm: true, run });
const anywhere = (group, keys, label, help, run) => ({ keys, label, help, group, run });

/** Opens a field or a dialog, to which the keys that follow belong. */
const opening = (command) => ({ ...command, opens: true });

function up({ choices }) {
  if (choices.chosen?.parent) choices.browse(choices.chosen.parent.uri, false, "broad");
}

function down({ choices }) {
  if (choices.chosen?.narrower) choices.browse(choices.chosen.uri, true);
}

/** The arrows move among the members while the reviewer edits the ticks, and else among the targets. */
function step({ choices, family }, by) {
  if (family.cursor < 0) choices.choose(choices.index + by);
  else family.point(family.cursor + by);
}

const onGroup = (keys, help, run) =>
  onTerm("A group", keys, "", help, (bench) => (bench.queue.card.family ? run(bench) : bench.say("This term has no members that wait. H goes to the head of its group, if it has one.", "note")));

function tick({ family }) {
  if (family.cursor < 0) family.point(0);
  else family.toggle(family.rows[family.cursor]);
}

function tickSeen({ family, view }) {
  view.family.noteSeen();
  family.toggleSeen();
}

function split({ family }) {
  family.reset(family.mode === "split" ? "all" : "split");
  if (family.mode === "split") family.point(0);
}

function toHead({ queue }) {
  if (queue.card.membership) queue.jump(queue.card.membership.heads[0], true);
}

function escape(bench) {
  if (bench.family.cursor >= 0) return bench.family.leave();
  bench.doubt = null;
  if (!bench.choices.heading && !bench.choices.request && bench.choices.compound.length) {
    bench.choices.compound = [];
    bench.say("The compound is cancelled.", "note");
  }
  bench.view.endSearch();
}

export const COMMANDS = {
  accept: decision(["Enter"], "Accept", "Accept the suggestion", (bench, stay) => bench.deciding.acceptSuggestion(stay)),
  exact: relation("exact", "e", "Exact: it means the same"),
  close: relation("close", "c", "Close: nearly the same"),
  broad: relation("broad", "b", "Broad: the target is broader"),
  narrow: relation("narrow", "n", "Narrow: the target is narrower"),
  related: relation("related", "r", "Related"),
  parent: decision(["a"], "Parent as broad", "Accept the target above as broad", (bench, stay) => bench.deciding.acceptParent(stay), "parent"),
  reject: decision(["x"], "Reject", "Reject the chosen target", (bench) => bench.deciding.reject(), "reject"),
  none: decision(["0"], "No match", "Nothing matches", (bench) => bench.deciding.noMatch(), "none"),
  unsure: decision(["u"], "Unsure", "Unsure: come back later", (bench) => bench.deciding.unsure(), "unsure"),
  undo: { ...anywhere("Decide", ["z"], "Undo", "Undo your last step", (bench, whole) => bench.deciding.undo(whole)), once: true },

  below: onTerm("Choose a target", ["ArrowDown", "j"], "", "Next target", (bench) => step(bench, 1)),
  above: onTerm("Choose a target", ["ArrowUp", "k"], "", "Previous target", (bench) => step(bench, -1)),
  search: opening(onTerm("Choose a target", ["/", "s"], "", "Search by words, id or URI", ({ view }) => view.focus("search"))),
  up: onTerm("Choose a target", ["p"], "Up", "Up to its parent", up),
  down: onTerm("Choose a target", ["d"], "Down", "Down to its children", down),
  compound: onTerm("Choose a target", ["+", "="], "Compound", "Add it to a compound (A AND B)", ({ choices }) => choices.chosen && choices.toggleCompound()),
  escape: onTerm("Choose a target", ["Escape"], "Candidates", "Back to the candidates", escape),

  members: onGroup(["g"], "Move the arrows to the members, and back", ({ family }) => (family.cursor < 0 ? family.point(0) : family.leave())),
  tick: { ...onGroup([" "], "Tick or untick the member", tick), once: true },
  tickSeen: { ...onGroup(["*"], "Tick or untick all that have been in view", tickSeen), once: true },
  page: onGroup(["PageDown"], "Ten members down", ({ family }) => family.point(family.cursor + 10)),
  pageBack: onGroup(["PageUp"], "Ten members up", ({ family }) => family.point(family.cursor - 10)),
  member: onGroup(["v"], "Open the member by itself", ({ family, queue }) => family.cursor >= 0 && queue.jump(family.rows[family.cursor].uri, true)),
  alone: onGroup(["q"], "Answer for the head alone, or with its group", ({ family }) => !family.card.word && family.reset(family.mode === "alone" ? "all" : "alone")),
  split: onGroup(["w"], "Give some members a second meaning", split),
  head: onTerm("A group", ["h"], "", "Go to the head of the term's group", toHead),

  comment: opening(onTerm("The term", ["m"], "", "Comment", ({ view }) => view.focus("comment"))),
  stop: { ...decision(["i"], "", "Stop or allow inheritance", (bench) => bench.deciding.rule("inheritance")), group: "The term" },
  part: { ...decision(["o"], "", "Mark as part, or kind, of its parent", (bench) => bench.deciding.rule("part")), group: "The term" },

  skip: onTerm("Move", ["ArrowRight"], "Skip", "Skip to the next term", (bench) => bench.queue.next()),
  back: anywhere("Move", ["ArrowLeft"], "Back", "Back to the previous term", (bench) => bench.queue.back()),
  tree: opening(anywhere("Move", ["t"], "Tree", "Jump through the tree", ({ view }) => view.drawer.open("tree"))),
  list: opening(anywhere("Move", ["l"], "List", "List the queue", ({ view }) => view.drawer.open("listing"))),
  filter: opening(anywhere("Move", ["f"], "", "Filter the queue", ({ view }) => view.bar.text.focus())),
  help: opening(anywhere("Move", ["?"], "Keys", "Show these keys", ({ view }) => view.help.showModal())),
};

const SIGNS = { Enter: "↵", ArrowDown: "↓", ArrowUp: "↑", ArrowLeft: "←", ArrowRight: "→", Escape: "Esc", " ": "Space", PageDown: "PgDn", PageUp: "PgUp" };

export const keySign = (key) => SIGNS[key] ?? key.toUpperCase();

export function commandFor(key) {
  if (/^[1-9]$/.test(key)) return { needsTerm: true, run: ({ choices }) => choices.choose(key - 1) };
  return Object.values(COMMANDS).find((command) => command.keys.includes(key));
}
