// Calls to the server, and what the user is told while they run and when they fail.

import { $ } from "./dom.js";

const token = new URLSearchParams(location.search).get("token");
const UNSTOPPABLE = ["take", "define", "undo", "reload", "save"];
const running = new Map();
let slow, fading;

export const limits = { request: Infinity };

/** What the server would not do, with its reason. */
export class Refusal extends Error {}

export async function call(name, args = {}) {
  const body = new Blob([JSON.stringify(args)], { type: "application/json" });
  if (body.size > limits.request) throw new Refusal(`That is more than the ${limits.request >> 20} MiB that a request may have.`);
  const controller = new AbortController();
  running.set(controller, name);
  showBusy();
  try {
    const response = await fetch(`/api/${name}?token=${token}`, { method: "POST", body, signal: controller.signal });
    if (!response.ok) throw new Refusal(await response.text());
    return await response.json();
  } catch (error) {
    throw error instanceof TypeError ? new Refusal("The server does not answer. Is ucp serve still running?") : error;
  } finally {
    running.delete(controller);
    showBusy();
  }
}

/** Gives whether there was anything to cancel. The server breaks off a call whose connection closes. */
export function cancel() {
  const stoppable = [...running].filter(([, name]) => !UNSTOPPABLE.includes(name));
  for (const [controller] of stoppable) controller.abort();
  return stoppable.length > 0;
}

function showBusy() {
  document.body.ariaBusy = running.size > 0;
  // The notice outlasts a short gap between two calls, and does not come at all for a quick one.
  if (running.size) slow ??= setTimeout(() => ($("#busy").hidden = false), 400);
  else setTimeout(() => running.size || (clearTimeout(slow), (slow = undefined), ($("#busy").hidden = true)), 60);
}

/** An error stays until it is closed, or another message comes. With no text, the message goes. */
export function say(text, isError = false) {
  const message = $("#message");
  message.hidden = !text;
  message.classList.toggle("error", isError);
  $("span", message).textContent = text;
  clearTimeout(fading);
  if (text && !isError) fading = setTimeout(() => say(""), 12_000);
}

addEventListener("unhandledrejection", (event) => {
  const isCancelled = event.reason?.name === "AbortError";
  if (isCancelled || event.reason instanceof Refusal) event.preventDefault();
  say(isCancelled ? "Cancelled. Nothing is lost." : event.reason.message, !isCancelled);
});
$("#cancel").onclick = cancel;
$("#message button").onclick = () => say("");
