// Builds elements. Strings always become text nodes, so nobody's label is ever read as HTML.

export function h(selector, properties, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag || "div");
  if (classes.length) element.className = classes.join(" ");
  for (const [name, value] of Object.entries(properties ?? {})) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== null) element.setAttribute(name, value);
  }
  return fill(element, ...children);
}

export function fill(element, ...children) {
  const nodes = [];
  for (const child of children.flat(Infinity).filter(Boolean)) {
    if (typeof child === "string" && typeof nodes.at(-1) === "string") nodes[nodes.length - 1] += child;
    else nodes.push(child);
  }
  element.replaceChildren(...nodes);
  return element;
}

/** Users' text, isolated where it could reorder its neighbours or needs its language's font. Isolating is slow. */
export const own = (text, lang) => (/[\u0590-\u1dff\u200f\u202a-\u202e\u2066-\u2069\u2e80-\uffff]/.test(text) ? h("bdi", { lang: lang || null }, text) : text);

export const joined = (items, separator) => items.flatMap((item, index) => (index ? [separator, item] : [item]));

/** Acts like a button, but wraps like the text around it. */
export function link(action, ...children) {
  const onclick = (event) => {
    event.preventDefault();
    action();
  };
  return h("a.action", { href: "#", onclick }, children);
}

/** A note as written, with its web addresses made into links. */
export const linked = (text) =>
  text.split(/(https?:\/\/[^\s<>"]*[^\s<>".,;:)\]])/).map((part, index) =>
    index % 2 ? h("a", { href: part, target: "_blank", rel: "noreferrer" }, part) : part,
  );

/** Run once the next frame has been painted. */
export function afterPaint(action) {
  const painted = new MessageChannel();
  painted.port1.onmessage = () => {
    painted.port1.close();
    action();
  };
  requestAnimationFrame(() => painted.port2.postMessage(null));
}

export const kbd = (key) => key && h("kbd", { "aria-hidden": "true" }, key);

export const number = (value) => value.toLocaleString("en");

export const counted = (value, noun) => `${number(value)} ${noun}${value === 1 ? "" : "s"}`;

export function percent(share) {
  if (share > 0 && share < 0.005) return "<1%";
  return share < 1 && share >= 0.995 ? ">99%" : `${Math.round(share * 100)}%`;
}
