// Only the most pressing cause sounds, so that two patterns never run together.

import { isLive, state, update, watch } from "./state.js";

const TONE_S = 0.18;
const GAP_S = 0.12;
const LOUDNESS = 0.3;
const PATTERNS = {
  alarm: { tonesHz: [1200, 1200, 1200], everyS: 7 },
  distress: { tonesHz: [1000, 1000], everyS: 2 },
  warning: { tonesHz: [1000, 1000], everyS: 10 },
  call: { tonesHz: [750], everyS: 30 }, // Rule D2.
  lost: { tonesHz: [660, 520, 390], everyS: 5 },
};

let audio;
let last = { cause: null, at: 0 };

export const isPressing = (alert) => alert.cause === "distress" || alert.cause === "urgency";

/** A pattern, and what it is for: a new cause sounds at once. */
function due() {
  if (state.link === "connecting") return [];
  if (!isLive()) return state.lossAcknowledged ? [] : ["lost", "lost"];
  const sounding = state.alerts.find((alert) => alert.state === "active_unacknowledged");
  if (sounding) {
    const pattern = sounding.priority !== "warning" ? "alarm" : isPressing(sounding) ? "distress" : "warning";
    return [pattern, `${sounding.identifier}/${sounding.instance}`];
  }
  const call = state.alerts.find((alert) => alert.cause === "dsc_call");
  const isHushed = state.alerts.some((alert) => alert.state === "active_silenced");
  return call && !isHushed ? ["call", call.message_id] : [];
}

function play(tonesHz) {
  tonesHz.forEach((frequency, at) => {
    const start = audio.currentTime + 0.02 + at * (TONE_S + GAP_S);
    const tone = new OscillatorNode(audio, { frequency, type: "triangle" });
    const envelope = new GainNode(audio, { gain: 0 });
    envelope.gain.setTargetAtTime(LOUDNESS, start, 0.004).setTargetAtTime(0, start + TONE_S - 0.03, 0.006);
    tone.connect(envelope).connect(audio.destination);
    tone.start(start);
    tone.stop(start + TONE_S);
  });
}

function sound() {
  const [name, cause] = due();
  if (!name) last.cause = null;
  if (!name || audio.state !== "running") return;
  if (cause === last.cause && performance.now() - last.at < PATTERNS[name].everyS * 1000) return;
  last = { cause, at: performance.now() };
  play(PATTERNS[name].tonesHz);
}

export async function testSound() {
  await audio.resume();
  play(PATTERNS.warning.tonesHz);
}

export function startSound() {
  audio = new AudioContext();
  // Not before the first beat: even where sound is allowed, it takes a moment to start.
  const check = () => update({ soundBlocked: audio.state !== "running" });
  setInterval(check, 1000);
  audio.onstatechange = check;
  for (const gesture of ["click", "keydown"]) addEventListener(gesture, () => audio.resume(), true);
  setInterval(sound, 250);
  watch(["alerts", "link", "now"], sound); // A hidden tab's timers are slowed, but its events are not.
}
