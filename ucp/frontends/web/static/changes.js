// The view Changes, and the making, undoing and saving of them.

import { call, limits, say } from "./api.js";
import { $, $$, counted, el, fill } from "./dom.js";
import { emit, on, store } from "./store.js";

let isChanging = false;

export async function readState() {
  show(await call("state"));
}

/** Make a change, perhaps save it, and have every view follow. Gives false for a second click meanwhile. */
export async function change(name, args = {}, saves = false) {
  if (isChanging) return false;
  isChanging = true;
  let done = null;
  try {
    done = await call(name, args);
    if (saves) done = await call("save");
    say(done.message);
    show(done.state);
    return true;
  } catch (error) {
    await readState();
    throw error;
  } finally {
    isChanging = false;
    if (done) await emit("grammar changed");
  }
}

function show(state) {
  const { grammar, folder, changes, diff, changed_on_disk: changed } = (store.state = state);
  limits.request = state.largest_request;
  document.title = `${changes.length ? "• " : ""}${grammar} – ucp workbench`;
  $("#grammar").textContent = grammar;
  $("#unsaved").textContent = changes.length;
  $("#unsaved").hidden = $("#undo").disabled = $("#save").disabled = !changes.length;
  $("#changes-title").textContent = changes.length ? counted(changes.length, "unsaved change") : "There are no unsaved changes";
  $("#changes-folder").textContent = `Save writes to the folder ${folder}, and nowhere else.`;
  fill($("#changes-list"), changes.map((each) => el("li", el("code", each))));
  fill($("#diff"), diff.map((line) => el(`span.${{ "+": "green", "-": "red" }[line[0]] ?? "dim"}`, `${line}\n`)));
  $("#on-disk").hidden = !changed.length;
  $("#on-disk span").textContent = `Changed on disk: ${changed.join(", ")}`;
  fill($("#relations"), state.relations.map((each) => new Option(each)));
  emit("state");
}

$("#undo").onclick = () => change("undo");
$("#save").onclick = () => change("save");
for (const each of $$("[data-reload]")) each.onclick = () => change("reload");
on("show changes", readState);

// Whoever comes back from an editor wants to see the effect. With unsaved changes here, they are asked first.
addEventListener("focus", async () => {
  if (!store.state || document.body.ariaBusy === "true") return;
  await readState();
  if (store.state.changed_on_disk.length && !store.state.changes.length) await change("reload");
});
