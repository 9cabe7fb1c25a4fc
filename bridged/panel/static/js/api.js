import { byId } from "./dom.js";
import { update } from "./state.js";

const READ_WITHIN_MS = 30_000;
const REFUSAL_SHOWN_MS = 10_000;
let refusalTimer;

export class ApiError extends Error {
  constructor(status, reason) {
    super(reason);
    this.status = status;
  }
}

async function request(path, options) {
  const response = await fetch(path.startsWith("/") ? path : `/api/${path}`, options).catch(() => {
    throw new ApiError(0, "the service does not answer");
  });
  if (response.ok) return response.json();
  const answer = await response.json().catch(() => ({}));
  throw new ApiError(response.status, answer.error ?? response.statusText);
}

export function get(path, query = {}) {
  const asked = new URLSearchParams(Object.entries(query).filter(([, value]) => value != null)).toString();
  return request(asked ? `${path}?${asked}` : path, { signal: AbortSignal.timeout(READ_WITHIN_MS) });
}

export function send(method, path, body) {
  return request(path, { method, body: body instanceof Blob ? body : JSON.stringify(body) });
}

export const officer = () => byId("officer").value.trim() || null;

/** For a command with no form of its own to answer in. */
export async function command(what, path, body) {
  clearTimeout(refusalTimer);
  try {
    await send("POST", path, { ...body, by: officer() });
    update({ refusal: null });
  } catch (error) {
    update({ refusal: `Could not ${what}: ${error.message}.` });
    refusalTimer = setTimeout(() => update({ refusal: null }), REFUSAL_SHOWN_MS);
  }
}
