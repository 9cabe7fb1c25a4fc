// The ship's filters and links in words.

import { listed } from "./units.js";

export const LETTERS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
const MASK_USES = { 1: "storage", 2: "printer", 3: "display" };
const LINK_FAULTS = new Set(["input_down", "input_silent", "sync_lost", "poor_link", "printer_failed", "output_down"]);

const apart = (letters) => [...letters].join(" ");

/** Rule N3: all that is being rejected, by the operator or by an ECDIS's masks. */
export function rejections({ filter, masks }) {
  const byMask = masks.flatMap((mask) => ["stations", "subjects"].map((kind) => {
    const rejected = LETTERS.filter((letter) => !(mask[kind] + filter[`navtex_rejected_${kind}`]).includes(letter));
    return rejected.length
      && `NAVTEX ${kind} ${apart(rejected)} by the ${MASK_USES[mask.use]} mask on ${mask.frequency_khz} kHz`;
  }));
  return [
    filter.navtex_rejected_stations && `NAVTEX stations ${apart(filter.navtex_rejected_stations)}`,
    filter.navtex_rejected_subjects && `NAVTEX subjects ${apart(filter.navtex_rejected_subjects)}`,
    filter.navtex_stations_in_range && "NAVTEX stations out of range",
    filter.coastal_areas && `coastal areas other than ${apart(filter.coastal_areas)}`,
    filter.coastal_rejected_subjects && `coastal subjects ${apart(filter.coastal_rejected_subjects)}`,
    ...byMask,
  ].filter(Boolean);
}

/** Empty when nothing is known to be wrong. */
export function linkTrouble(link, alerts) {
  const faults = alerts.filter((alert) => LINK_FAULTS.has(alert.cause) && alert.subject === link.name);
  return listed(faults.map((alert) => alert.title)) || (["up", "listening"].includes(link.state) ? "" : link.state);
}
