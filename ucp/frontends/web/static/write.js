// The view Write: an article or a rule, with its forms and the new parse as it is typed.

import { call, Refusal } from "./api.js";
import { $, button, el, fill, findings, page, result } from "./dom.js";
import { currentText, emit, on, store } from "./store.js";
import { change } from "./changes.js";

const PAUSE = 300;
const SHORT_TEXT = 600;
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
    const sentence = store.text.length < SHORT_TEXT ? store.text : currentText();
    show(await call("draft", { ...typed(), sentence, room: Math.max($("#draft-parse").clientWidth, 420) }));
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

/** The sentences that it changes, or else the current one. */
function show({ forms, notes, sentences, differences }) {
  const differenceOf = (sentence) => differences.find(({ start }) => start === sentence.start);
  const changed = sentences.filter(differenceOf), current = sentences.filter(({ text }) => text === currentText());
  const shown = changed.length ? changed : current.length ? current.slice(0, 1) : sentences;
  fault.hidden = true;
  allow(true);
  fill($("#draft-forms"), forms && page(forms), notes.map((each) => el("p.yellow", each)), !forms && !notes.length && hint("A rule has none."));
  fill($("#draft-parse"),
    differences.length ? differences.map(findings) : hint(sentences.length ? "It changes nothing here." : "Parse a sentence above, to see what this does to it."),
    shown.map((each) => result(each, differenceOf(each))));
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
