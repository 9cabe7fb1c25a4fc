// A text as it was received, with the words that each shape came from.

import { get } from "../api.js";
import { h } from "../dom.js";
import { tag } from "../parts.js";
import { state, update } from "../state.js";
import { describeShape } from "../words/warnings.js";

const MOST_SHAPES_LISTED = 12;
const speltOut = new Map();

const isChosen = (owner, index) => state.shape?.owner === owner && state.shape.index === index;
const choose = (owner, index) => update({ shape: { owner, index, inText: true } });

/** Spans count code points, and may overlap: the chosen shape has its words, and otherwise the narrowest. */
function marked(owner, text, shapes) {
  const letters = [...text];
  const spans = shapes.map(({ span: [start, end] }, index) => ({ start, end, index }))
    .sort((one, other) => one.end - one.start - (other.end - other.start));
  const cuts = [...new Set([0, letters.length, ...shapes.flatMap((shape) => shape.span)])].sort((a, b) => a - b);
  return cuts.slice(1).map((end, at) => {
    const words = letters.slice(cuts[at], end).join("");
    const over = spans.filter((span) => span.start <= cuts[at] && end <= span.end);
    if (!over.length) return words;
    const show = () => choose(owner, over[0].index);
    return h("mark", {
      class: over.some(({ index }) => isChosen(owner, index)) && "chosen",
      role: "button",
      tabindex: 0,
      title: "Show on the chart",
      onclick: show,
      onkeydown: (event) => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        show();
      },
    }, words);
  });
}

/** `messageId` is given when this is the whole of that message, so that to see it is to have been shown it. */
export function textBlock({ owner, text, shapes, messageId }) {
  return h("pre.text", { key: "text", "data-message": messageId }, marked(owner, text, shapes));
}

export function shapeList(owner, shapes) {
  const listed = shapes.map((shape, index) => ({ shape, index }))
    .filter(({ shape, index }) => index < MOST_SHAPES_LISTED || shape.quality !== "sure");
  return shapes.length > 0 && h("ul.shapes", { key: "shapes" },
    listed.map(({ shape, index }) => h("li",
      h("button", { "aria-current": isChosen(owner, index), onclick: () => choose(owner, index) },
        describeShape(shape), shape.quality !== "sure" && [" ", tag(shape.quality, "caution"), ` ${shape.doubt}`]))),
    listed.length < shapes.length && h("li.note", `and ${shapes.length - listed.length} more, marked in the text`));
}

/** Weather text is full of abbreviations. The original stays above. */
export function spellingOut(message, redraw) {
  if (!message.warning?.weather && !"BE".includes(message.navtex?.code?.[1] ?? "-")) return null;
  const toggle = async () => {
    if (!speltOut.delete(message.id)) {
      const { text } = await get(`messages/${message.id}/spelt-out`)
        .catch((error) => ({ text: `Not spelt out: ${error.message}.` }));
      speltOut.clear();
      speltOut.set(message.id, text);
    }
    redraw();
  };
  return h("div.spelling", { key: "spelling" },
    h("button", { "aria-expanded": speltOut.has(message.id), onclick: toggle }, "Spell out abbreviations"),
    speltOut.has(message.id) && h("pre.text", speltOut.get(message.id)));
}
