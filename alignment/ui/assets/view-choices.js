// The middle and right panes: the targets on offer, and the chosen one in its tree.

import { button } from "./view-controls.js";
import { distinct, flagged } from "./view-getty.js";
import { labelList, noteLanguage } from "./view-term.js";
import { h, joined, link, own, percent } from "./dom.js";
import { same } from "./pairs.js";

const TRAIL_CHARACTERS = 80;
const REASONS_IN_A_ROW = 3;

function title(row) {
  return [own(row.label, row.lang), row.qualifier && row.qualifier !== row.type && h("span.qualifier", null, " (", own(row.qualifier), ")")];
}

function recordType(row) {
  if (row.type === "concept") return h("span.type", null, "concept");
  return h("span.chip.unsure", { title: "Not meant for indexing" }, `⚠ ${row.type}`);
}

/** The facet, then as many of the nearest ancestors as the line has room for. */
function trail(row) {
  const [top, ...rest] = row.path;
  if (!top) return h("p.trail", null, "Top of the hierarchy");
  let skipped = 0;
  while (skipped < rest.length - 1 && [top, ...rest.slice(skipped)].join(" › ").length > TRAIL_CHARACTERS) skipped++;
  const steps = [h("b", null, own(top)), skipped > 0 && "…", ...rest.slice(skipped).map((label) => own(label))];
  return h("p.trail", { title: row.path.join(" › ") }, joined(steps.filter(Boolean), " › "));
}

function confidence(row) {
  if (row.confidence === undefined) return null;
  const shown = percent(Math.min(0.999, Math.max(0.001, row.confidence)));
  const words = `The estimated chance that an expert links to this target: ${shown}`;
  return h(row.sure ? ".confidence.sure" : ".confidence", { title: words, style: `--share: ${100 * row.confidence}%` }, shown);
}

function marks(bench, row, opinions) {
  const about = opinions.filter((each) => same(each, row) && each.verdict !== "remark");
  const mark = ({ verdict, mine, by }) => {
    const [tone, words] = { reject: ["disputed", "✕ rejected"], unsure: ["unsure", "? unsure"] }[verdict] ?? ["mapped", `✓ ${verdict}`];
    return h(`span.chip.${tone}`, null, words, !mine && [" · ", own(by)]);
  };
  return [about.map(mark), bench.choices.inCompound(row) && h("span.chip.covered", null, "+ in compound")];
}

export function choiceRows(bench) {
  const { choices, deciding } = bench;
  if (!choices.rows.length) {
    if (choices.card.finding && !choices.heading) return h("p.nothing", null, "Finding candidates…");
    return h("p.nothing", null, choices.heading ? "Nothing found. Try another word or language." : "No candidates for this term. Search above.");
  }
  const opinions = deciding.opinions(choices.card);
  return choices.rows.map((row, index) => {
    const onclick = () => {
      choices.choose(index);
      bench.draw();
    };
    const why = row.evidence.map(([kind, text]) => (kind === "caution" ? h("span.caution", null, "⚠ ", own(text)) : own(text)));
    return h(
      deciding.rejected(row) ? ".row.rejected" : ".row",
      { role: "option", "aria-selected": index === choices.index, "data-uri": row.uri, onclick },
      h("span.rank", null, index < 9 && String(index + 1)),
      h("p.name", null, h("strong", null, title(row)), recordType(row), marks(bench, row, opinions)),
      trail(row),
      why.length > 0 && h("p.why", null, joined(why.slice(0, REASONS_IN_A_ROW), " · ")),
      h(".score", null, confidence(row), row.relation),
    );
  });
}

function kin(bench, heading, { items, count }, relation) {
  if (!count) return null;
  const step = ({ uri, label }) => link(() => bench.choices.browse(uri, false, relation), own(label));
  const more = count - items.length;
  return [h("h3", null, heading), h("p.kin", null, joined(items.map(step), "\u00a0· "), more > 0 && ` and ${more} more`)];
}

export function detailPane(bench) {
  const { chosen: row, detail } = bench.choices;
  if (!row) return null;
  const address = row.url ? h("a", { href: row.url, target: "_blank", rel: "noreferrer" }, `${row.id} at Getty ↗`) : own(row.id);
  const tools = [row.parent && "up", row.narrower && "down", row.parent && "parent", "compound"].filter(Boolean);
  return [
    h("p.path", null, address),
    h("h2", { dir: "auto" }, title(row)),
    h(".small-buttons", null, tools.map((name) => button(bench, name))),
    bench.choices.against(row.relation).map((text) => h("p.against", null, `⚠ ${text}`)),
    detail && [
      distinct(detail.distinct, (uri) => bench.choices.browse(uri, false)),
      detail.note ? [h("p.note", { dir: "auto", lang: detail.noteLang || null }, detail.note), noteLanguage(detail.noteLang)] : h("p.quiet", null, "No scope note."),
      kin(bench, "Parents", detail.parents, "broad"),
      kin(bench, "Siblings", detail.siblings),
      kin(bench, "Children", detail.children),
      row.path.length > 1 && [h("h3", null, "Path"), h("p.kin", null, joined(row.path.map((label) => own(label)), " › "))],
      detail.labels.length > 0 && [h("h3", null, "Also called"), labelList(detail.labels)],
      flagged(detail.flagged),
      row.evidence.length > 0 && [h("h3", null, "Why it is offered"), h("p.kin", null, joined(row.evidence.map(([, text]) => own(text)), "; "))],
    ],
  ];
}
