// An alert's priority is its outline and colour, and its state is the mark inside.

import { h } from "./dom.js";

const TRIANGLE = "M16 2 31 29H1Z";
const OUTLINES = {
  emergency_alarm: TRIANGLE,
  alarm: TRIANGLE,
  warning: "M16 1a15 15 0 1 0 0 30 15 15 0 0 0 0-30Z",
  caution: "M3 3h26v26H3Z",
};
const SPEAKER = "M8.5 14h3l5-4v12l-5-4h-3Z";
const EXCLAMATION = "M16 8.5v9.5M16 23v.5";
const STATES = {
  active_unacknowledged: ["not acknowledged", `${SPEAKER}M20 13q2 3 0 6M23 10.5q4 5.5 0 11`],
  active_silenced: ["silenced", `${SPEAKER}M20.5 13l5 6M25.5 13l-5 6`],
  rectified_unacknowledged: ["mended, not acknowledged", "M9 17l5 5 9-11"],
  active_transferred: ["transferred", "M8 16h15M18 10.5l5.5 5.5-5.5 5.5"],
  active_acknowledged: ["acknowledged", EXCLAMATION],
  active: ["", EXCLAMATION],
};
const AWAITING = new Set(["active_unacknowledged", "active_silenced", "rectified_unacknowledged"]);

export const awaitsAcknowledgement = (alert) => AWAITING.has(alert.state);

export const standing = ({ priority, state }) =>
  [priority.replace("_", " "), STATES[state]?.[0]].filter(Boolean).join(", ");

export function alertSymbol(alert) {
  return h("svg.symbol", { viewBox: "0 0 32 32", class: alert.priority, role: "img", "aria-label": standing(alert) },
    h("path.outline", { d: OUTLINES[alert.priority] }),
    h("path.mark", { d: STATES[alert.state]?.[1] ?? EXCLAMATION }));
}
