// One row of a list: a name and a figure, then a line of what it is about.

import { fromShip } from "./casualties.js";
import { h } from "./dom.js";
import { tag } from "./parts.js";
import { openCasualty, openMessage, openWarning } from "./reading/subject.js";
import { state } from "./state.js";
import { excerpt, isPressingMessage, reason, title } from "./words/messages.js";
import { capital, listed, rangeAndBearing, shortTime } from "./words/units.js";
import { distance, ending, hazard, isDoubtful, locality, nameOf, reached } from "./words/warnings.js";

function row({ key, kind, isOpen, open, name, tags, figure, about, aside }) {
  return h("li", { key },
    h("button.row", { class: kind, "aria-current": Boolean(isOpen), onclick: open },
      h("span.line", h("strong", name), tags, h("span.figure", figure)),
      h("span.line", h("span.about", about), aside && h("small", aside))));
}

export function warningRow(warning) {
  const { reading, approach } = warning;
  const inForce = warning.state === "in_force";
  return row({
    key: warning.id,
    kind: inForce && approach?.on_track && "on-track",
    isOpen: state.subject?.warningId === warning.id,
    open: () => openWarning(warning.id),
    name: warning.name,
    tags: [isDoubtful(reading) && tag("doubtful"), inForce && warning.flags.length > 0 && tag("check")],
    figure: inForce ? distance(approach) || (!reading.shapes.length && "not plotted")
      : warning.ended_at && shortTime(warning.ended_at),
    about: listed([ending(warning), hazard(reading), locality(reading)], " · ") || "Read its text",
    aside: inForce && reached(approach),
  });
}

export function messageRow(message) {
  const { accepted } = message.verdict;
  const name = nameOf(message.warning);
  const text = excerpt(message.dsc ? message.text.split("\n").slice(1).join(" · ") : message.text);
  const after = name && text.includes(name) ? text.slice(text.indexOf(name) + name.length).replace(/^\W+/, "") : text;
  return row({
    key: message.id,
    kind: accepted && !message.acknowledgement && "unread",
    isOpen: state.subject?.key === `message/${message.id}`,
    open: () => openMessage(message.id),
    name: name ?? title(message),
    tags: [
      isPressingMessage(message) && tag(message.priority, "warning"),
      !accepted && tag("held back"),
      !message.complete && tag("cut short"),
    ],
    figure: shortTime(message.received_at),
    about: accepted ? after : capital(reason(message)),
  });
}

export function casualtyRow(casualty) {
  const away = fromShip(casualty.position);
  const { subject } = state;
  return row({
    key: casualty.key,
    kind: !casualty.cancelled && "casualty",
    isOpen: casualty.incidentId
      ? subject?.incidentId === casualty.incidentId : subject?.messageIds.includes(casualty.messageId),
    open: () => openCasualty(casualty),
    name: casualty.name,
    tags: casualty.doubt && tag("doubtful"),
    figure: away ? rangeAndBearing(away) : !casualty.position && "no position",
    about: capital(listed([casualty.nature, casualty.standing], " · ")) || "Read its text",
    aside: shortTime(casualty.heardAt),
  });
}

export function missingRow(missing) {
  const bulletin = [...state.warnings, ...state.ended].find((warning) => warning.id === missing.listed_by);
  return row({
    key: nameOf(missing),
    open: () => openWarning(missing.listed_by),
    name: nameOf(missing),
    figure: "never received",
    about: `Listed by ${bulletin?.name ?? "a bulletin"}`,
  });
}
