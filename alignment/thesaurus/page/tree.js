"use strict";
// Everything from the vocabulary enters the page as text, never as markup.
const data = JSON.parse(document.getElementById("data").textContent);
const { concepts } = data;
const [tree, detail, search, menu, count] = ["tree", "concept", "search", "language", "count"].map((id) => document.getElementById(id));
const roots = new Set(data.roots);
const AT_ONCE = 300;
const NOTES = {
  definition: "Definition", scopeNote: "Scope note", note: "Note", example: "Example",
  historyNote: "History", editorialNote: "Editorial note", changeNote: "Change note",
};
const PARENTS = { untyped: "Broader", kind: "Kind of", part: "Part of", instance: "Instance of" };
const children = concepts.map(() => []);
concepts.forEach((concept, number) => concept.parents?.forEach(([parent]) => children[parent].push(number)));

const primary = (tag) => tag.split("-")[0];
const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("ß", "ss");
const wanted = (data.language ?? navigator.language).toLowerCase();
let language = data.languages.find((tag) => primary(tag) === primary(wanted)) ?? data.languages[0] ?? "";
let showImages = Boolean(data.images);
let selected = null;
let index = null;

function make(tag, properties = {}, ...content) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...content);
  return element;
}

function label(number) {
  const { labels = [], uri } = concepts[number];
  const preferred = labels.filter((each) => each[2] === "pref");
  const inLanguage = (tag) => preferred.find((each) => each[1] === tag) ?? preferred.find((each) => primary(each[1]) === primary(tag));
  return inLanguage(language) ?? inLanguage(data.languages[0] ?? "") ?? preferred[0] ?? labels[0] ?? [uri.split(/[/#]/).pop() || uri, ""];
}

const text = ([words, lang]) => make("bdi", { lang }, words);
const tagged = (each) => make("div", {}, text(each), " ", make("small", {}, each[1]));

function note(each) {
  let name = each[1];
  try {
    name = new Intl.DisplayNames("en", { type: "language" }).of(each[1]);
  } catch {}
  return make("div", {}, text(each), " ", make("small", {}, name ? `in ${name}` : ""));
}

function path(number) {
  const above = [];
  for (let at = number; concepts[at].parents && !roots.has(at); ) {
    at = concepts[at].parents[0][0];
    if (at === number || above.includes(at)) break;
    above.unshift(at);
  }
  return above;
}

function sorted(numbers) {
  const { compare } = new Intl.Collator(undefined, { numeric: true });
  return numbers.map((number) => [label(number)[0], number]).sort((a, b) => compare(a[0], b[0])).map((each) => each[1]);
}

function item(number, hint = "") {
  const below = hint === "" ? children[number].length : 0;
  const aside = concepts[number].obsolete ? "deprecated" : hint || (below ? String(below) : "");
  const row = make("div", { className: "row" }, make("span", { className: "twist" }), text(label(number)), make("small", {}, aside));
  const element = make("li", { tabIndex: -1, number }, row);
  element.setAttribute("role", "treeitem");
  element.setAttribute("aria-label", label(number)[0]);
  element.setAttribute("aria-selected", number === selected);
  if (below) element.setAttribute("aria-expanded", false);
  return element;
}

// A long list is drawn in pieces, but always as far as `needed`.
function fill(list, numbers, needed, draw = (number) => item(number)) {
  const shown = Math.max(AT_ONCE, numbers.indexOf(needed) + 1);
  for (const number of numbers.slice(0, shown)) list.append(draw(number));
  if (numbers.length > shown) {
    const more = make("li", {}, make("button", {}, `Show more (${(numbers.length - shown).toLocaleString()} left)`));
    more.onclick = (event) => {
      event.stopPropagation();
      more.remove();
      fill(list, numbers.slice(shown), null, draw);
    };
    list.append(more);
  }
}

function expand(element, open, needed) {
  if (!element.hasAttribute("aria-expanded")) return;
  element.setAttribute("aria-expanded", open);
  element.querySelector("ul")?.remove();
  if (open) {
    const list = element.appendChild(make("ul"));
    list.setAttribute("role", "group");
    fill(list, sorted(children[element.number]), needed);
  }
}

function drawTree() {
  const steps = selected === null ? [] : [...path(selected), selected];
  tree.replaceChildren();
  fill(tree, sorted(data.roots), steps[0]);
  count.textContent = `${concepts.length.toLocaleString()} concepts`;
  let [list, element] = [tree, null];
  steps.forEach((number, step) => {
    element = [...(list?.children ?? [])].find((each) => each.number === number);
    if (element) expand(element, true, steps[step + 1]);
    list = element?.querySelector("ul");
  });
  if (element) tree.parentElement.scrollTop += element.getBoundingClientRect().top - innerHeight / 2;
}

function drawResults(query) {
  index ??= concepts.map((each) => ({
    names: [...(each.labels ?? []).map((x) => x[0]), ...(each.notations ?? [])].map(fold),
    notes: fold([...(each.notes ?? []).map((x) => x[0]), each.uri].join(" ")),
  }));
  const words = query.split(/\s+/);
  const holds = (name) => words.every((word) => name.includes(word));
  const ranks = [[], [], [], []];
  index.forEach(({ names, notes }, number) => {
    const rank = [names.includes(query), names.some((x) => x.startsWith(query)), names.some(holds), holds(notes)].indexOf(true);
    ranks[rank]?.push(number);
  });
  const found = ranks.flatMap(sorted);
  tree.replaceChildren();
  fill(tree, found, null, (number) => {
    const other = !holds(fold(label(number)[0])) && concepts[number].labels?.find((each) => holds(fold(each[0])));
    return item(number, other ? `“${other[0]}” ${other[1]}` : path(number).slice(-1).map((each) => `in ${label(each)[0]}`).join("") || " ");
  });
  count.textContent = found.length ? `${found.length.toLocaleString()} found` : "Nothing found. Try fewer letters.";
}

function draw() {
  const query = fold(search.value.trim());
  if (query) drawResults(query);
  else drawTree();
  (tree.querySelector("[aria-selected=true]") ?? tree.firstElementChild)?.setAttribute("tabindex", 0);
}

function link(target) {
  if (typeof target !== "number") {
    const address = /^https?:\/\/\S+$/i.test(target) ? make("a", { href: target, target: "_blank", rel: "noopener" }, target) : text([target, ""]);
    return Object.hasOwn(data.linked ?? {}, target) ? make("span", {}, text([data.linked[target], ""]), " ", make("small", {}, address)) : address;
  }
  const element = make("a", { href: `#${encodeURIComponent(concepts[target].uri)}` }, text(label(target)));
  element.onclick = (event) => {
    event.preventDefault();
    search.value = "";
    select(target);
    draw();
  };
  return element;
}

function images(addresses) {
  const remote = addresses.some((each) => /^([a-z]+:)?[/\\]{2}/i.test(each.trim()));
  if (showImages && (remote || !data.embedded)) {
    return addresses.map((src) => make("img", { src, alt: label(selected)[0], onerror: (event) => event.target.replaceWith(make("div", {}, link(src))) }));
  }
  if (!remote && data.embedded) return addresses.map((each) => make("div", {}, link(each)));
  const button = make("button", {}, remote ? "Show images from other sites" : "Show images");
  button.onclick = () => {
    showImages = true;
    select(selected);
  };
  return [button];
}

function select(number) {
  selected = number;
  const { uri, key, labels = [], notes = [], parents = [], links = [], ...concept } = concepts[number];
  const facts = make("dl");
  const add = (name, values) => values.length && facts.append(make("dt", {}, name), make("dd", {}, ...values));
  const lines = (targets = []) => targets.slice(0, AT_ONCE).map((each) => make("div", {}, link(each)));
  add("Images", concept.images ? images(concept.images) : []);
  for (const [kind, name] of Object.entries(NOTES)) {
    const all = notes.filter((each) => each[2] === kind);
    const own = all.filter((each) => !each[1] || primary(each[1]) === primary(language));
    add(name, (own.length ? own : all).map(note));
  }
  add("Source", lines(concept.sources));
  add("Other languages", labels.filter((each) => each[2] === "pref" && each !== label(number)).map(tagged));
  add("Synonyms", labels.filter((each) => each[2] === "alt").map(tagged));
  for (const [kind, name] of Object.entries(PARENTS)) add(name, lines(parents.filter((each) => each[1] === kind).map((each) => each[0])));
  add("Narrower", lines(sorted(children[number])));
  add("Related", lines(concept.related));
  add("Deprecated", concept.obsolete ? ["Yes"] : []);
  add("Replaced by", lines(concept.successors));
  for (const relation of ["exact", "close", "broad", "narrow", "related"]) {
    add(`${relation[0].toUpperCase()}${relation.slice(1)} match`, lines(links.filter((each) => each[0] === relation).map((each) => each[1])));
  }
  add("Collections", lines(concept.collections));
  add("Notation", lines(concept.notations));
  add("URI", [uri]);
  const crumbs = make("div", { className: "path" }, ...path(number).flatMap((each) => [link(each), " › "]));
  const review = data.review ? [make("a", { href: data.review + encodeURIComponent(key), target: "_blank" }, "Review this term")] : [];
  detail.replaceChildren(crumbs, make("h2", {}, text(label(number))), ...review, facts);
  for (const each of tree.querySelectorAll("[role=treeitem]")) each.setAttribute("aria-selected", each.number === number);
  if (!data.embedded) history.replaceState(null, "", `#${encodeURIComponent(uri)}`);
}

tree.onclick = (event) => {
  const element = event.target.closest("[role=treeitem]");
  if (!element) return;
  const open = element.getAttribute("aria-expanded") === "true";
  const twisted = event.target.className === "twist";
  if (twisted || !open || element.number === selected) expand(element, !open);
  if (!twisted) select(element.number);
};

tree.onkeydown = (event) => {
  const items = [...tree.querySelectorAll("[role=treeitem]")];
  const element = event.target;
  const at = items.indexOf(element);
  const open = element.getAttribute("aria-expanded");
  const moves = {
    ArrowDown: () => items[at + 1],
    ArrowUp: () => items[at - 1],
    Home: () => items[0],
    End: () => items.at(-1),
    Enter: () => element,
    ArrowRight: () => (open === "false" ? expand(element, true) : open && items[at + 1]),
    ArrowLeft: () => (open === "true" ? expand(element, false) : element.parentElement.closest("[role=treeitem]")),
  };
  if (at < 0 || !moves[event.key]) return;
  event.preventDefault();
  const next = moves[event.key]();
  if (next) {
    next.focus();
    select(next.number);
  }
};

search.oninput = draw;
search.onkeydown = (event) => {
  const first = tree.querySelector("[role=treeitem]");
  if (first && (event.key === "Enter" || event.key === "ArrowDown")) {
    event.preventDefault();
    first.focus();
    select(first.number);
  }
};

function languageName(tag) {
  try {
    return new Intl.DisplayNames([tag, "en"], { type: "language" }).of(tag);
  } catch {
    return tag;
  }
}

menu.append(...data.languages.map((tag) => make("option", { value: tag, selected: tag === language }, languageName(tag))));
menu.hidden = data.languages.length < 2;
menu.onchange = () => {
  language = menu.value;
  if (selected !== null) select(selected);
  draw();
};

function start() {
  const named = concepts.findIndex((each) => `#${encodeURIComponent(each.uri)}` === location.hash);
  const number = named < 0 ? data.selected : named;
  if (number === null) detail.replaceChildren(make("p", { className: "path" }, "Choose a concept in the tree, or search for one."));
  else select(number);
  draw();
}

document.body.classList.toggle("embedded", Boolean(data.embedded));
document.documentElement.style.colorScheme = data.theme ?? "";
onhashchange = start;
start();
