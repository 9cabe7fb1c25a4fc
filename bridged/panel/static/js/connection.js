// The event stream says what has changed. Each feed then fetches its own part, one request at a time.

import { state, update } from "./state.js";

const LOST_AFTER_MS = 4000;
const RETRY_AFTER_MS = 1000;
const FAILURES_BORNE = 2;

const feeds = [];
let stream;
let revisions = {};
let watching = true;
let broken = false;
let heardAt = performance.now();
let openedAt = 0;

/**
 * `load` runs when one of `topics` changes, every `everyMs`, and after a reconnection; never within `restMs`
 * of its last run, and only `when` it is needed. The page is not live until each `vital` one is fresh.
 * Returns a function that runs it now.
 */
export function feed(name, load, { topics = [], everyMs = Infinity, restMs = 0, when, vital = false }) {
  const one = { name, load, topics, everyMs, restMs, when, vital, due: true, failures: 0, doneAt: -Infinity };
  feeds.push(one);
  return () => {
    Object.assign(one, { due: true, doneAt: -Infinity });
    pump();
  };
}

/** What is on the page and cannot be brought up to date, although the service is heard. */
export const failingFeeds = () =>
  feeds.filter((one) => one.failures > FAILURES_BORNE && (one.when?.() ?? true)).map((one) => one.name);

export function connect() {
  open();
  setInterval(() => {
    const isSilent = performance.now() - Math.max(heardAt, openedAt) > LOST_AFTER_MS;
    if (isSilent) open(); // A pulled cable raises no error, and a refused stream is never tried again.
    judge();
    pump();
  }, 250);
}

function open() {
  stream?.close();
  openedAt = performance.now();
  stream = new EventSource("/api/events");
  stream.onopen = () => {
    // Revisions start again with the service, so they cannot say what was missed.
    for (const one of feeds) Object.assign(one, { due: true, fresh: false, doneAt: -Infinity });
  };
  stream.onmessage = (event) => hear(JSON.parse(event.data));
  stream.onerror = () => {
    broken = true;
  };
}

function hear(news) {
  for (const one of feeds) one.due ||= one.topics.some((topic) => news.revisions[topic] !== revisions[topic]);
  ({ revisions, watching } = news);
  heardAt = performance.now();
  broken = false;
  update({ now: Date.parse(news.now), position: news.position });
  judge();
  pump();
}

const isHeard = () => performance.now() - heardAt <= LOST_AFTER_MS;

function judge() {
  const vital = feeds.filter((one) => one.vital);
  let link = state.link;
  if (!isHeard() || vital.some((one) => one.failures > FAILURES_BORNE)) link = "lost";
  else if (!watching) link = "stuck";
  else if (vital.every((one) => one.fresh)) link = "live";
  update({ link, lossAcknowledged: state.lossAcknowledged && link !== "live" });
}

function pump() {
  if (broken || state.now === null || !isHeard()) return;
  for (const one of feeds) {
    const restedMs = performance.now() - one.doneAt;
    const isReady = !one.busy && restedMs >= (one.failures ? RETRY_AFTER_MS : one.restMs);
    if (isReady && (one.due || restedMs >= one.everyMs) && (one.when?.() ?? true)) run(one);
  }
}

async function run(one) {
  Object.assign(one, { busy: true, due: false, doneAt: performance.now() });
  try {
    await one.load();
    Object.assign(one, { fresh: true, failures: 0 });
  } catch (error) {
    Object.assign(one, { due: true, failures: one.failures + 1 });
    console.warn(`${one.name}: ${error.message}`);
  }
  one.busy = false;
  if (one.doneAt > -Infinity) one.doneAt = performance.now(); // Else it was asked for again meanwhile.
  judge();
  pump();
}
