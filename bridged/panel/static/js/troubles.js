// What is wrong with this page itself, said where it cannot be missed.

import { failingFeeds } from "./connection.js";
import { byId, h, show } from "./dom.js";
import { isLive, state, update, watch } from "./state.js";
import { alertSymbol } from "./symbols.js";
import { clockTime, date } from "./words/units.js";

const LOSSES = {
  lost: ["CONNECTION LOST", "No new message or alert can reach this page."],
  stuck: ["NO WATCH IS BEING KEPT", "The service answers, but has stopped taking messages."],
};
let liveAt = null;

function loss() {
  if (!LOSSES[state.link]) return null;
  const [title, meaning] = LOSSES[state.link];
  return h("div.trouble.loss", { key: "loss", class: !state.lossAcknowledged && "flashing" },
    alertSymbol({ priority: "alarm", state: state.lossAcknowledged ? "active_acknowledged" : "active_unacknowledged" }),
    h("strong", title),
    h("span", meaning, liveAt && ` All below is as it stood at ${date(liveAt)} ${clockTime(liveAt)} UTC.`,
      " Keep watch on the receivers themselves."),
    !state.lossAcknowledged && h("button", { onclick: () => update({ lossAcknowledged: true }) }, "Stop the sound"));
}

function draw() {
  if (isLive()) liveAt = state.now;
  const failing = isLive() ? failingFeeds() : [];
  document.body.dataset.link = state.link;
  show(byId("troubles"),
    loss(),
    state.soundBlocked && h("div.trouble", { key: "sound" },
      h("strong", "NO SOUND"),
      h("span", "The browser blocks sound until this page is touched, so alerts are silent."),
      h("button", "Allow sound")),
    failing.length > 0 && h("div.trouble", { key: "failing" },
      h("strong", "OUT OF DATE"), h("span", `These cannot be fetched: ${failing.join(", ")}.`)),
    state.refusal && h("div.trouble", { key: "refusal" }, h("strong", "NOT DONE"), h("span", state.refusal)));
}

export function startTroubles() {
  watch(["link", "now", "soundBlocked", "lossAcknowledged", "refusal"], draw);
}
