// Small DOM helpers. Text is only ever added as text, so nothing a visitor types can become markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter(Boolean));
  return node;
}

export const button = (label, onclick, properties = {}) =>
  element("button", { type: "button", onclick, ...properties }, label);

export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
