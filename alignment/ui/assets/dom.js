// Builds elements. Strings always become text nodes, so nobody's label is ever read as HTML.

export function h(selector, properties, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag || "div");
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(properties ?? {})) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== null) element.setAttribute(name, value);
  }
  return fill(element, ...children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return element;
}

/** Users' text, isolated so that right-to-left words cannot reorder their neighbours. */
export const own = (text, lang) => h("bdi", { lang: lang || null }, text);

export const joined = (items, separator) => items.flatMap((item, index) => (index ? [separator, item] : [item]));

/** Acts like a button, but wraps like the text around it. */
export function link(action, ...children) {
  const onclick = (event) => {
    event.preventDefault();
    action();
  };
  return h("a.action", { href: "#", onclick }, children);
}

export const kbd = (key) => key && h("kbd", { "aria-hidden": "true" }, key);

export const number = (value) => value.toLocaleString("en");

export const counted = (value, noun) => `${number(value)} ${noun}${value === 1 ? "" : "s"}`;

export const percent = (share) => (share > 0 && share < 0.005 ? "<1%" : `${Math.round(share * 100)}%`);
