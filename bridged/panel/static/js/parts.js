// Small pieces that several views share.

import { h } from "./dom.js";
import { count } from "./words/units.js";

export const tag = (words, kind) => h("span.tag", { class: kind }, words);

/** Names and values. One with no value is left out. */
export function facts(named) {
  const said = Object.entries(named).filter(([, value]) => value || value === 0);
  return said.length > 0 && h("dl.facts", said.map(([name, value]) => [h("dt", name), h("dd", value)]));
}

export function table(headings, rows) {
  return h("table", h("thead", h("tr", headings.map((heading) => h("th", heading)))), h("tbody", rows));
}

/** One page of a long list, and the buttons that turn it. `open` means that there may be more than is held. */
export function paged(items, { page, size, turn, open = false }) {
  const last = Math.max(0, Math.ceil(items.length / size) - 1);
  const at = Math.min(page, last);
  const shown = items.slice(at * size, (at + 1) * size);
  const span = `${count(at * size + 1)} to ${count(at * size + shown.length)}`;
  const pager = last > 0 && h("div.pager", { key: "pager" },
    h("button", { disabled: at === 0, onclick: () => turn(at - 1) }, "Previous"),
    h("span", open ? span : `${span} of ${count(items.length)}`),
    h("button", { disabled: at === last, onclick: () => turn(at + 1) }, "Next"));
  return { shown, pager };
}
