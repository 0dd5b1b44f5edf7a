// The view Write: an article or a rule, with its forms and the new parse as it is typed.

import { call, Refusal } from "./api.js";
import { $, button, el, fill, findings, page, result } from "./dom.js";
import { currentText, emit, on, store } from "./store.js";
import { change } from "./changes.js";

const PAUSE = 300;
const editor = $("#definition"), fault = $("#draft-fault");
let waiting, isTrying = false, isBehind = false;

const typed = () => ({ definition: editor.value, place: $("#place").value, keeps_old: $("#keeps-old").checked });
const hint = (text) => el("p.quiet", text);

function allow(isSound) {
  $("#define").disabled = $("#define-save").disabled = !isSound;
}

/** One try at a time. What is typed meanwhile is tried next. */
async function tryDraft() {
  if (store.view !== "write") return;
  isBehind = isTrying;
  if (isTrying) return;
  if (!editor.value.trim()) return showNothing();
  isTrying = true;
  try {
    show(await call("draft", { ...typed(), sentence: currentText(), room: Math.max($("#draft-parse").clientWidth, 420) }));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    Object.assign(fault, { hidden: false, textContent: error.message });
    allow(false);
  } finally {
    isTrying = false;
    if (isBehind) tryDraft();
  }
}

function showNothing() {
  const sentence = store.sentences[store.current];
  fault.hidden = true;
  allow(false);
  fill($("#draft-forms"), hint("They appear as you type. To start from a like word, click it under Parse, and edit its article."));
  fill($("#draft-parse"), sentence ? result(sentence) : hint("Parse a sentence above, to see what the definition does to it."));
}

function show({ forms, notes, sentences, differences }) {
  fault.hidden = true;
  allow(true);
  fill($("#draft-forms"), forms && page(forms), notes.map((each) => el("p.yellow", each)), !forms && !notes.length && hint("A rule has none."));
  fill($("#draft-parse"),
    differences.length ? differences.map(findings) : hint(sentences.length ? "It changes nothing here." : "Parse a sentence above, to see what this does to it."),
    sentences.map((each) => result(each, differences.find(({ start }) => start === each.start))));
}

async function edit(text, place) {
  editor.value = text;
  $("#place").value = place;
  $("#keeps-old").checked = false;
  const opened = emit("open", "write");
  editor.focus();
  await opened;
}

async function define(saves) {
  if (await change("define", typed(), saves)) {
    editor.value = "";
    await tryDraft();
  }
}

editor.oninput = () => {
  clearTimeout(waiting);
  waiting = setTimeout(tryDraft, PAUSE);
};
editor.onkeydown = (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && editor.value.trim() ? define(false) : undefined;
$("#place").onchange = $("#keeps-old").onchange = tryDraft;
$("#define").onclick = () => define(false);
$("#define-save").onclick = () => define(true);
$("#suggest-form").onsubmit = async (event) => {
  event.preventDefault();
  fill($("#suggestions"));
  const { articles } = await call("suggest", { forms: $("#forms-given").value.split(/[\s,]+/).filter(Boolean) });
  // A suggestion is for a new word, which must not take the place of its homographs.
  const take = (article) => ((editor.value = article), ($("#place").value = ""), ($("#keeps-old").checked = true), tryDraft());
  fill($("#suggestions"), articles.map((each) => button(each, () => take(each), ".plain.code")));
  await take(articles[0]);
};

on("state", () => {
  const chosen = $("#place").value;
  fill($("#place"), new Option("its usual place", ""), store.state.places.map((each) => new Option(each))).value = chosen;
});
on("edit", edit);
on("new word", async (form) => {
  $("#forms-given").value = form;
  fill($("#suggestions"));
  await edit("", "");
  $("#forms-given").focus();
});
for (const event of ["show write", "parsed", "grammar changed"]) on(event, tryDraft);
