// The frame: the views, the keys that work everywhere, and the start.

import { cancel, say } from "./api.js";
import { $, $$ } from "./dom.js";
import { emit, on, store } from "./store.js";
import { parse } from "./parse.js";
import { readState } from "./changes.js";
import "./write.js";
import "./step.js";
import "./corpus.js";

const tabs = $$("nav button");

on("open", async (view) => {
  store.view = view;
  for (const tab of tabs) {
    tab.ariaCurrent = tab.dataset.view === view ? "page" : null;
    $(`#view-${tab.dataset.view}`).hidden = tab.dataset.view !== view;
  }
  $("#text-form").hidden = ["corpus", "changes"].includes(view);
  await emit(`show ${view}`);
});
for (const tab of tabs) tab.onclick = () => emit("open", tab.dataset.view);
$("#show-keys").onclick = () => $("#keys").showModal();

addEventListener("keydown", (event) => {
  if (event.defaultPrevented || event.altKey || event.isComposing || $("#keys").open) return;
  const field = event.target.closest("textarea, select, input:not([type=checkbox])");
  if (event.ctrlKey || event.metaKey) {
    if (event.key !== "s") return;
    $("#save").click();
  } else if (event.key === "Escape") {
    if (cancel()) return;
    say("");
    field ? field.blur() : emit("escape");
  } else if (field) {
    return;
  } else if (/^[1-5]$/.test(event.key)) {
    tabs[event.key - 1].focus();
    tabs[event.key - 1].click();
  } else if (event.key === "/") {
    if ($("#text-form").hidden) tabs[0].click();
    $("#text").focus();
  } else {
    const anywhere = { "?": "#show-keys", u: "#undo" };
    const inView = {
      parse: { "+": "#zoom-in", "=": "#zoom-in", "-": "#zoom-out", 0: "#zoom-fit", n: "#following", p: "#previous" },
      step: { ArrowRight: "[data-move=step]", ArrowLeft: "[data-move=back]" },
    };
    const control = anywhere[event.key] ?? inView[store.view]?.[event.key];
    if (!control || !$(control).offsetParent) return;
    if (!event.repeat || document.body.ariaBusy !== "true") $(control).click();
  }
  event.preventDefault();
});

let width = innerWidth, settling;
addEventListener("resize", () => {
  clearTimeout(settling);
  settling = setTimeout(() => width !== innerWidth && ((width = innerWidth), emit(`show ${store.view}`)), 200);
});

async function start() {
  await readState();
  await emit("open", "parse");
  $("#text").value = sessionStorage.getItem("text") ?? store.state.text;
  $("#text").focus();
  await parse($("#text").value);
}
start();
