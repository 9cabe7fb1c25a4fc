// The lists beside the chart: what lies on our track first, then what is unread, and the rest a touch away.

import { get } from "./api.js";
import { casualties } from "./casualties.js";
import { feed } from "./connection.js";
import { byId, h, show } from "./dom.js";
import { paged } from "./parts.js";
import { casualtyRow, messageRow, missingRow, warningRow } from "./rows.js";
import { ownShip, state, UNKNOWN, watch } from "./state.js";
import { isPressingMessage } from "./words/messages.js";
import { count } from "./words/units.js";

const PAGE_ROWS = 50;
const MOST_MESSAGES = 10_000;
const TYPING_MS = 150;

const words = () => byId("search").value.trim();
const known = (items) => (items === UNKNOWN ? undefined : items);
const onTrack = () => known(state.warnings)?.filter((warning) => warning.approach?.on_track);
const notPlotted = () => known(state.warnings)?.filter((warning) => !warning.reading.shapes.length);

// One with a `query` is a part of the log, and holds only as far as the page that is shown.
const LISTS = {
  casualties: { title: "Distress", items: casualties, row: casualtyRow },
  track: {
    title: "On our track", items: onTrack, row: warningRow,
    none: () => (ownShip() || state.route
      ? "No plotted warning lies on our track." : "Not known: there is no position and no route."),
  },
  unread: {
    title: "Unread", query: () => ({ unread: true, accepted: true }), row: messageRow, none: () => "All has been read.",
    order: (one, other) => isPressingMessage(other) - isPressingMessage(one),
  },
  inForce: { title: "In force, nearest first", items: () => known(state.warnings), row: warningRow },
  notPlotted: {
    title: "Not plotted", items: notPlotted, row: warningRow,
    note: "In force, with no position that could be read. Any of them may be close: read the text.",
  },
  missing: {
    title: "Missing", items: () => known(state.missing), row: missingRow,
    note: "A bulletin lists these as in force, and they were never received.",
  },
  heldBack: { title: "Held back", query: () => ({ accepted: false }), row: messageRow },
  ended: { title: "Cancelled or ended", items: () => known(state.ended), row: warningRow },
  all: { title: "All messages, latest first", query: () => ({}), row: messageRow },
  found: {
    title: "Found", query: () => ({ q: words() }), row: messageRow, none: () => "No message has all those words.",
  },
};
const SHELVES = [
  { lists: ["casualties", "track", "unread"], counts: { "On track": "track", Unread: "unread" } },
  { lists: ["inForce"], counts: { "In force": "inForce" } },
  { lists: ["notPlotted"], counts: { "Not plotted": "notPlotted" } },
  { lists: ["missing"], counts: { Missing: "missing" } },
  { lists: ["heldBack"], counts: { "Held back": "heldBack" } },
  { lists: ["ended"], counts: { Cancelled: "ended" } },
  { lists: ["all"], counts: { Messages: null } },
];

let shelf = SHELVES[0];

const shownLists = () => (words() ? ["found"] : shelf.lists);
const itemsOf = (list) => (list.query ? list.fetched : list.items());

function total(list) {
  const items = itemsOf(list);
  if (!items) return "…";
  return list.hasMore ? `${count(items.length - 1)}+` : count(items.length);
}

async function fetchList(list) {
  const [query, limit] = [list.query(), Math.min(MOST_MESSAGES, ((list.page ?? 0) + 1) * PAGE_ROWS + 1)];
  const messages = await get("messages", { ...query, limit });
  if (query.q !== list.query().q) return;
  Object.assign(list,
    { fetched: list.order ? messages.sort(list.order) : messages, hasMore: messages.length === limit });
  draw();
}

function section(name) {
  const list = LISTS[name];
  const items = itemsOf(list) ?? [];
  if (name === "casualties" && !items.length) return null;
  const turn = (page) => {
    list.page = page;
    list.reload?.();
    draw();
    byId(`list-${name}`).scrollIntoView();
  };
  const { shown, pager } = paged(items, { page: list.page ?? 0, size: PAGE_ROWS, turn, open: list.hasMore });
  return h("section", { key: name, id: `list-${name}` },
    h("h2", list.title, h("span", total(list))),
    list.note && h("p.note", list.note),
    shown.length ? h("ul", shown.map(list.row)) : itemsOf(list) && h("p.note", list.none?.() ?? "None."),
    pager);
}

function choose(chosen) {
  shelf = chosen;
  byId("search").value = "";
  draw();
  byId("rows").scrollTop = 0;
}

function draw() {
  show(byId("shelves"), SHELVES.map((one) =>
    h("button", { "aria-current": one === shelf && !words(), onclick: () => choose(one) },
      Object.entries(one.counts)
        .map(([label, name]) => h("span", h("b", name ? total(LISTS[name]) : "All"), " ", label)))));
  show(byId("rows"), state.now !== null && shownLists().map(section));
}

export function stepShelf(by) {
  choose(SHELVES.at((SHELVES.indexOf(shelf) + by) % SHELVES.length));
}

export function stepThroughRows(by) {
  const rows = [...byId("rows").querySelectorAll("button.row")];
  const focused = rows.indexOf(document.activeElement);
  const at = focused >= 0 ? focused : rows.findIndex((row) => row.getAttribute("aria-current") === "true");
  const next = rows[Math.max(0, at + by)];
  next?.focus();
  next?.click();
}

export function startLists() {
  for (const [name, list] of Object.entries(LISTS).filter(([, one]) => one.query)) {
    const when = () => name === "unread" || name === "heldBack" || shownLists().includes(name);
    list.reload = feed(list.title.toLowerCase(), () => fetchList(list), { topics: ["messages"], restMs: 300, when });
  }
  let typing;
  byId("search").oninput = () => {
    Object.assign(LISTS.found, { page: 0, fetched: words() ? LISTS.found.fetched : null });
    clearTimeout(typing);
    typing = setTimeout(LISTS.found.reload, TYPING_MS);
    draw();
  };
  byId("search").onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    stepThroughRows(1);
  };
  watch(["warnings", "ended", "missing", "incidents", "relays", "subject", "status"], draw);
}
