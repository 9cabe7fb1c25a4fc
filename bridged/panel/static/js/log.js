// The radio log: distress, urgency and safety traffic, and who acknowledged it when.

import { get } from "./api.js";
import { feed } from "./connection.js";
import { byId, h, show } from "./dom.js";
import { printView } from "./paper.js";
import { paged, table, tag } from "./parts.js";
import { openMessage } from "./reading/subject.js";
import { state, watch } from "./state.js";
import { excerpt, heardOn, isPressingMessage, origin, reason, title } from "./words/messages.js";
import { date, dateTime, listed, plural } from "./words/units.js";

const PAGE_ROWS = 100;
const FETCHED_AT_ONCE = 1000;
const DAY_MS = 86_400_000;
const HEADINGS = ["No.", "Received, UTC", "Priority", "Message", "Heard on", "Acknowledged, UTC"];

let chosen = {}; // Until the officer picks a day, the range keeps up with the date.
let log = null;
let page = 0;
let reload;

const wanted = () =>
  ({ from: date(state.now - DAY_MS), to: date(state.now), priority: "safety", heldBack: false, ...chosen });

async function load() {
  const range = wanted();
  const query = {
    since: `${range.from}T00:00:00Z`, until: `${range.to}T23:59:59.999999Z`, priority: range.priority,
    accepted: range.heldBack ? null : true, limit: FETCHED_AT_ONCE,
  };
  const messages = [];
  let batch;
  do {
    batch = await get("messages", { ...query, before: messages.at(-1)?.number });
    messages.push(...batch);
  } while (batch.length === FETCHED_AT_ONCE);
  // A file is not traffic.
  log = { range, messages: messages.filter((message) => message.verdict.reason !== "imported") };
  draw();
}

function acknowledgement(message) {
  const read = message.acknowledgement;
  if (read) return [h("div", dateTime(read.at)), h("div", read.by)];
  return message.verdict.accepted ? h("strong", "Not yet") : `Held back: ${reason(message)}`;
}

function row(message, what) {
  return h("tr", { key: message.id },
    h("td", message.number),
    h("td.when", dateTime(message.received_at)),
    h("td", tag(message.priority, isPressingMessage(message) && "warning")),
    h("td.what", what),
    h("td.heard", h("div", message.source), h("div", heardOn(message))),
    h("td", acknowledgement(message)));
}

const name = (message) => listed([title(message), origin(message)], " from ");

export function logOnPaper() {
  if (!log) return null;
  const { range, messages } = log;
  const traffic =
    { distress: "Distress", urgency: "Distress and urgency", safety: "Distress, urgency and safety", routine: "All" };
  return [
    h("h2", `Radio log, ${range.from} to ${range.to}`),
    h("p", `${traffic[range.priority]} traffic: ${plural(messages.length, "message")}.`),
    table(HEADINGS,
      messages.toReversed().map((message) => row(message, [h("strong", name(message)), h("pre", message.text)]))),
  ];
}

/** A spreadsheet would run a cell that begins like a formula, and anyone can transmit one. */
const cell = (value) => `"${String(value ?? "").replace(/^(?=\s*[=+\-@])/, "'").replaceAll('"', '""')}"`;

function save() {
  const rows = log.messages.toReversed().map((message) => [
    message.number, message.received_at, message.priority, title(message), origin(message), message.source,
    heardOn(message), message.verdict.accepted ? "delivered" : "held back",
    message.acknowledgement?.by, message.acknowledgement?.at, message.text,
  ]);
  const headings =
    "number received_at priority message from input heard_on verdict acknowledged_by acknowledged_at text".split(" ");
  const text = [headings, ...rows].map((cells) => `${cells.map(cell).join(",")}\r\n`).join("");
  const href = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" }));
  h("a", { href, download: `radio-log-${log.range.from}-to-${log.range.to}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function choose({ target }) {
  if (!target.checkValidity()) return;
  chosen = { ...chosen, [target.name]: target.type === "checkbox" ? target.checked : target.value };
  [log, page] = [null, 0];
  reload();
  draw();
}

function turn(to) {
  page = to;
  draw();
  byId("log").scrollTop = 0;
}

function draw() {
  if (state.view !== "log" || state.now === null) return;
  const range = wanted();
  const day = (label, field) => h("label", label, h("input",
    { type: "date", name: field, value: range[field], required: true, min: "2000-01-01", max: "2999-12-31" }));
  const priorities = { safety: "Safety and above", urgency: "Urgency and distress", distress: "Distress only",
    routine: "Routine too" };
  const { shown, pager } = paged(log?.messages ?? [], { page, size: PAGE_ROWS, turn });
  const opener = (message) => h("button.row", { onclick: () => openMessage(message.id) },
    h("strong", name(message)), h("span.about", excerpt(message.text)));
  show(byId("log"), h("section.card",
    h("h2", "Radio log ", log && h("small", plural(log.messages.length, "message"))),
    h("div.fields", { onchange: choose },
      day("From (UTC)", "from"), day("To", "to"),
      h("label", "Traffic", h("select", { name: "priority" },
        Object.entries(priorities).map(([value, label]) => h("option", { value }, label)))),
      h("label.choice", h("input", { type: "checkbox", name: "heldBack" }), "Held back too"),
      h("div.fields",
        h("button", { disabled: !log, onclick: printView }, "Print"),
        h("button", { disabled: !log, onclick: save }, "Save as CSV"))),
    shown.length ? table(HEADINGS, shown.map((message) => row(message, opener(message))))
      : h("p.note", log ? "No such traffic was received on these days." : "Fetching the log…"),
    pager));
}

export function startLog() {
  reload = feed("the radio log", load,
    { topics: ["messages"], everyMs: 600_000, restMs: 2000, when: () => state.view === "log" });
  watch(["view"], draw);
}
