// The view Parse: a card with the tree of each sentence.

import { call, say } from "./api.js";
import { $, $$, button, columnsIn, counted, download, el, fill, lazily, page, picture } from "./dom.js";
import { emit, on, store } from "./store.js";
import { closeMend, mendPanel, proposeFact } from "./mend.js";
import { focusWord, markSelected, tree } from "./tree.js";
import { showHints, showWord } from "./word.js";

const AT_A_TIME = 20;
const NARROWEST = 420;
const list = $("#sentences");
let zoom = 1, most = AT_A_TIME, selected = 0, drawnFor = null;

const fullRoom = () => Math.max(list.clientWidth - (innerWidth > 860 ? 30 : 18), 0);
const room = () => ($("#wrap").checked ? Math.max(fullRoom(), NARROWEST) : 0);
const frameOf = (index) => list.children[index] && $(".tree", list.children[index]);
const where = (sentence) => ({ text: store.text, start: sentence.start });

export async function parse(text) {
  const answer = await call("parse", { text, room: room(), most: AT_A_TIME });
  say("");
  $("#text").value = text;
  try {
    sessionStorage.setItem("text", text);
  } catch {} // it is too long to be kept over a reload of the page
  Object.assign(store, { text, current: 0 });
  [most, selected] = [AT_A_TIME, 0];
  closeMend();
  draw(answer);
  showHints();
  await emit("parsed");
}

async function redraw() {
  const text = store.text, answer = await call("parse", { text, room: room(), most });
  const hadFocus = list.contains(document.activeElement) || document.activeElement === document.body;
  if (text !== store.text) return;
  draw(answer);
  if (hadFocus && store.view === "parse") focusWord(frameOf(store.current), selected || 1);
}

function draw({ sentences, count }) {
  store.sentences = sentences;
  store.current = Math.max(Math.min(store.current, sentences.length - 1), 0);
  drawnFor = list.clientWidth;
  fill(list, sentences.map(card));
  $("#tree-tools").hidden = !count;
  $("#sentence-count").textContent = count > sentences.length ? `${sentences.length} of ${count} sentences` : counted(count, "sentence");
  $("#more-sentences").hidden = count <= sentences.length;
  makeCurrent(store.current);
  markSelected(frameOf(store.current), selected);
  setZoom(zoom);
}

function card(sentence, index) {
  const canMend = store.state.can_mend && sentence.words.length > 0;
  const attach = async (id, head, relation = "") => {
    const { fact } = await call("attachment", { ...where(sentence), id, head, relation });
    await propose(index, fact, `arc ${id}`, id);
  };
  const exportSvg = async () => {
    const { content } = await call("svg", { ...where(sentence), room: room() });
    download(`sentence-${index + 1}.svg`, "image/svg+xml", content);
  };
  const figures = async () => {
    const { figures } = await call("figures", { ...where(sentence), room: Math.max(fullRoom(), NARROWEST) });
    return figures.length ? figures.map((each) => [el("h3", each.title), picture(each.picture)]) : el("p.quiet", "There are none.");
  };
  const why = async () => page((await call("explain", { ...where(sentence), columns: columnsIn(list) })).page);
  const choose = (id, byKey) => select(index, id, byKey, canMend && attach);
  const section = el("section.card.sentence",
    el("div.row",
      el("h2.grow", sentence.text),
      sentence.status !== "ok" && el("span.badge.bad", sentence.status),
      sentence.confidence !== null && el("span.badge", `confidence ${sentence.confidence.toFixed(2)}`),
      canMend && button("Mend…", () => propose(index, "", null, 0), ".small"),
      button("Step", () => (makeCurrent(index), emit("open", "step")), ".small"),
      sentence.picture && button("SVG", exportSvg, ".small")),
    sentence.warnings.map((each) => el("p.yellow", each)),
    sentence.picture && tree(sentence, choose, canMend && attach),
    sentence.analyses.map((each) => el("pre.wrapped", each)),
    sentence.words.length > 0 && lazily("All readings, and other trees", figures),
    lazily("Why, and why not", why),
    mendPanel(index));
  section.choose = choose;
  return section;
}

function makeCurrent(index) {
  store.current = index;
  [...list.children].forEach((each, at) => each.classList.toggle("current", at === index));
}

async function select(index, id, byKey, attach) {
  const sentence = store.sentences[index];
  selected = id;
  makeCurrent(index);
  markSelected(frameOf(index), id);
  const pick = (fact, kind) => propose(index, fact, `${kind} ${id}`, id);
  await showWord({ sentence, id, where: where(sentence), attach, pick: attach && pick, close: deselect });
  if (byKey) $("#details").focus();
  $(".word.selected", list)?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function deselect() {
  focusWord(frameOf(store.current), selected);
  selected = 0;
  markSelected(null);
  showHints();
}

async function propose(index, fact, about, id) {
  makeCurrent(index);
  if (innerWidth <= 860 || (id && id !== selected)) deselect(); // the details would cover the mend, or be of another word
  await proposeFact(list.children[index], index, fact, about);
}

/** At 100% a picture has its own size, or that of the card if it is wider. */
function setZoom(factor) {
  zoom = Math.min(Math.max(factor, 0.4), 12);
  $("#zoom-fit").textContent = `${Math.round(100 * zoom)}%`;
  for (const svg of $$(".tree svg", list)) {
    svg.style.width = `${zoom * Math.min(Number(svg.getAttribute("width")), fullRoom() || Infinity)}px`;
  }
}

$("#text-form").onsubmit = (event) => {
  event.preventDefault();
  emit("typed");
  return parse($("#text").value);
};
$("#text").onkeydown = (event) => {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
  event.preventDefault();
  $("#text-form").requestSubmit();
};
$("#wrap").onchange = () => ((zoom = 1), redraw());
$("#zoom-in").onclick = () => setZoom(zoom * 1.25);
$("#zoom-out").onclick = () => setZoom(zoom / 1.25);
$("#zoom-fit").onclick = () => setZoom(1);
$("#more-sentences").onclick = () => ((most += AT_A_TIME), redraw());
$("#export-text").onclick = async () => download("parse.conllu", "text/plain", (await call("conllu", { text: store.text })).content);

on("escape", () => store.view === "parse" && selected && deselect());
on("mend closed", () => focusWord(frameOf(store.current), selected || 1));
on("show parse", () => store.text && drawnFor !== list.clientWidth && redraw());
on("grammar changed", async () => {
  closeMend();
  await redraw();
  if (store.sentences[store.current]?.words[selected - 1]) await list.children[store.current].choose(selected, false);
  else showHints();
});
