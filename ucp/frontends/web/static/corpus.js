// The view Corpus: its sentences, the least confident first.

import { call, limits, Refusal } from "./api.js";
import { $, button, counted, download, el, fill } from "./dom.js";
import { emit, on, store } from "./store.js";
import { readState } from "./changes.js";
import { parse } from "./parse.js";

const AT_A_TIME = 50;
let most = AT_A_TIME, isParsing = false, last = null, rank = -1;

/** Parse what is left a batch at a time, so that the other views get their turn. */
async function parseOn(restart = false) {
  if (isParsing) return;
  isParsing = true;
  try {
    show(await call("corpus", { advance: true, restart, most }));
    while (!last.is_done) show(await call("corpus", { advance: true, most }));
  } finally {
    isParsing = false;
    if (last) showProgress();
  }
}

function show(corpus) {
  const isSame = JSON.stringify(corpus.rows) === JSON.stringify(last?.rows);
  last = corpus;
  $("#corpus-name").textContent = corpus.name;
  $("#corpus-export").disabled = $("#corpus-table").hidden = !corpus.count;
  $("#corpus-more").hidden = corpus.count <= corpus.rows.length;
  if (!isSame) fill($("#corpus-table tbody"), corpus.rows.map(row));
  showProgress();
}

function showProgress() {
  const { count, is_done, is_stale, rows } = last;
  const order = rows.some((each) => each.confidence !== null) ? "the least confident first"
    : "with failed, partial and ambiguous parses first, since this grammar gives no confidence";
  const age = is_stale ? " The grammar has changed since they were parsed." : "";
  $("#corpus-progress").textContent = `${counted(count, "sentence")}${is_done ? "" : " so far"}, ${order}.${age}`;
  Object.assign($("#corpus-again"), {
    hidden: isParsing || (is_done && !is_stale), textContent: is_stale ? "Parse again" : "Go on", onclick: () => parseOn(is_stale),
  });
}

function row({ number, status, confidence, parts }, at) {
  const text = parts.map((part, index) => (index % 2 ? el("mark", part) : part));
  return el("tr",
    el("td.quiet", `${number}`),
    el("td", confidence?.toFixed(2), " ", status !== "ok" && el("span.badge.bad", status)),
    el("td", button(text, () => visit(at), ".plain")));
}

async function visit(at) {
  const { rows, count, name } = await call("corpus", { first: at, most: 1 });
  if (!rows.length) return;
  rank = at;
  $("#place-in-corpus").hidden = false;
  $("#place-in-corpus span").textContent = `Sentence ${rows[0].number} of ${name}: ${at + 1} of ${count}, the least confident first`;
  $("#previous").disabled = at === 0;
  $("#following").disabled = at === count - 1;
  await emit("open", "parse");
  await parse(rows[0].text);
  $("#sentences .word")?.focus();
}

async function load(file) {
  if (file.size * 1.34 + 1000 > limits.request) throw new Refusal(`${file.name} is too large to send. Give it to ucp serve with --corpus.`);
  const reader = new FileReader();
  await new Promise((onload, onerror) => Object.assign(reader, { onload, onerror }).readAsDataURL(file));
  most = AT_A_TIME;
  show(await call("load_corpus", { name: file.name, content: reader.result.split(",")[1] ?? "" }));
  $("#place-in-corpus").hidden = true;
  await readState();
  await parseOn();
}

$("#corpus-open").onclick = () => $("#corpus-file").click();
$("#corpus-file").onchange = ({ target }) => target.files.length && load(target.files[0]).finally(() => (target.value = ""));
$("#corpus-from-text").onclick = () => load(new File([$("#text").value], "typed.txt"));
$("#corpus-more").onclick = async () => show(await call("corpus", { most: (most += AT_A_TIME) }));
$("#corpus-export").onclick = async () => {
  download(`${last.name.replace(/\.[^.]*$/, "")}.parsed.conllu`, "text/plain", (await call("corpus_conllu")).content);
  show(await call("corpus", { most }));
};
$("#previous").onclick = () => visit(rank - 1);
$("#following").onclick = () => visit(rank + 1);
on("typed", () => ($("#place-in-corpus").hidden = true));
on("show corpus", () => store.state.corpus && parseOn());
on("grammar changed", () => store.view === "corpus" && store.state.corpus && parseOn());
