// The overview's charts, as buttons and tables, so that they work by keyboard and read aloud.

import { fill, h, number, own, percent } from "./dom.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const pattern = (stage) => `fill-${stage.replace(" ", "-")}`;
const card = (title, ...content) => h("section.card", null, h("h2", null, title), content);

function tiles({ stages }, go) {
  const total = sum(stages.map(([, count]) => count));
  const tile = ([stage, count]) =>
    h(
      "button.tile",
      { onclick: go({ state: stage }), "aria-label": `${count} ${stage}` },
      h("span", null, h(`i.${pattern(stage)}`), stage),
      h("span", null, h("b", null, number(count)), h("small", null, ` ${percent(count / (total || 1))}`)),
    );
  return h(".tiles", null, stages.map(tile));
}

function progress({ stages, branches, moreBranches, loose }, go) {
  const line = ({ uri, label, stages: counts }) => {
    const total = sum(Object.values(counts));
    const segment = ([stage]) => {
      const words = `${label}: ${counts[stage]} ${stage}`;
      const properties = { style: `flex-grow: ${counts[stage]}`, title: words, "aria-label": words, onclick: go({ branch: uri, state: stage }) };
      return counts[stage] > 0 && h(`button.${pattern(stage)}`, properties);
    };
    const decided = (counts.mapped ?? 0) + (counts["no match"] ?? 0);
    return [
      h("button.link", { title: label, onclick: go({ branch: uri }) }, own(label)),
      h(".stack", null, stages.map(segment)),
      h("span.figure", null, `${number(decided)} / ${number(total)}`),
    ];
  };
  const rest = moreBranches > 0 && h("p.quiet", null, `And ${number(moreBranches)} smaller branches, which the Branch menu has.`);
  const single = loose > 0 && h("p.quiet", null, `Terms with nothing below them have no bar here (${number(loose)}). The totals count them.`);
  return card("Progress by branch", h(".bars.wide", null, branches.map(line)), rest, single);
}

function bars(title, counts, filter, go) {
  const most = Math.max(1, ...counts.map(([, count]) => count));
  const line = ([name, count]) => {
    const onclick = go({ state: "all", [filter]: name });
    return [
      count ? h("button.link", { onclick }, name) : h("span.quiet", null, name),
      h(".stack", null, count > 0 && h("button.fill-mapped", { style: `width: ${(100 * count) / most}%`, tabindex: -1, "aria-hidden": "true", onclick })),
      h("span.figure", null, number(count)),
    ];
  };
  return card(title, h(".bars", null, counts.map(line)));
}

function landings({ branches, hierarchies }, go) {
  const title = "Where the branches land";
  if (!hierarchies.length) return card(title, h("p.quiet", null, "This fills as you accept links on the Review page."));
  const linked = branches.filter(({ lands }) => Object.keys(lands).length);
  const most = Math.max(...linked.flatMap(({ lands }) => Object.values(lands)));
  const line = ({ uri, label, lands }) => {
    const cell = ([place, name]) => {
      const properties = {
        style: `--share: ${8 + 50 * Math.sqrt(lands[place] / most)}%`,
        "aria-label": `${label} in ${name}: ${lands[place]}`,
        onclick: go({ state: "all", branch: uri, lands: place }),
      };
      return h("td", null, lands[place] && h("button", properties, number(lands[place])));
    };
    const elsewhere = sum(Object.values(lands)) - sum(hierarchies.map(([place]) => lands[place] ?? 0));
    return h("tr", null, h("th", { scope: "row" }, own(label)), hierarchies.map(cell), h("td.quiet", null, elsewhere && number(elsewhere)));
  };
  const head = h("tr", null, h("td"), [...hierarchies, ["", "elsewhere"]].map(([, name]) => h("th", { scope: "col" }, own(name))));
  return card(title, h("table", null, h("thead", null, head), h("tbody", null, linked.map(line))));
}

export default function ({ data, parentElement, setTriggerValue }) {
  const go = (place) => () => setTriggerValue("event", place);
  const side = h(".side", null, bars("Links by relation", data.relations, "relation", go), bars("Links by record type", data.types, "type", go));
  const root = parentElement.querySelector(".charts") ?? parentElement.appendChild(h(".charts"));
  fill(root, tiles(data, go), progress(data, go), side, landings(data, go));
}
