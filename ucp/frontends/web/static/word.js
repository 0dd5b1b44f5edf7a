// The details of a word: its readings, its arc and its cases, with what lost and why.

import { call } from "./api.js";
import { $, button, columnsIn, counted, el, fill, lazily, page } from "./dom.js";
import { emit, store } from "./store.js";

const MARKS = { chosen: "✓", lost: "·", removed: "✗" };
const LOSERS_SHOWN = 4;
const panel = $("#details");

export function showHints() {
  const { grammar, description, can_mend } = store.state;
  panel.classList.remove("open");
  fill(panel,
    el("h2", `The grammar ${grammar}`),
    el("p.quiet", description),
    el("p", "Click a word or an arc to see its readings, its rule, and what lost."),
    can_mend
      ? el("p", "If a word has the wrong head, drag its arc to the right one. You get a rule that mends it.")
      : el("p", "This grammar builds no dependency tree to mend. Change its articles and rules under Write."),
    el("p.quiet", "Press ? for the keys."));
}

/** `attach(id, head, relation)` and `pick(fact, kind)` ask for a mend. They are false where there can be none. */
export async function showWord({ sentence, id, where, attach, pick, close }) {
  const word = await call("word", { ...where, id });
  const [arc, ...losers] = word.attachments;
  const asArc = (each) => choice(each, pick && ((fact) => pick(fact, "arc")), each === arc);
  const asReading = (each) => choice(each, pick && ((fact) => pick(fact, "reading")), false);
  const explained = async () => page((await call("explain", { ...where, id, columns: columnsIn(panel) })).page);
  const rest = losers.slice(LOSERS_SHOWN);
  panel.classList.add("open");
  fill(panel,
    el("div.row",
      el("h2.grow", word.form),
      word.confidence !== null && el("span.badge", `confidence ${word.confidence.toFixed(2)}`),
      button("Close", close, ".small")),
    word.unknown && el("p.row.yellow", "It is not in the dictionary.", button("Write its article", () => emit("new word", word.form), ".small")),
    word.readings.length > 0 && [el("h3", "Readings"), word.readings.map(asReading)],
    arc && [el("h3", "Its arc"), asArc(arc)],
    losers.length > 0 && [el("h3", "Arcs that lost"), losers.slice(0, LOSERS_SHOWN).map(asArc)],
    rest.length > 0 && lazily(counted(rest.length + word.more, "more arc"), () => [
      rest.map(asArc), word.more > 0 && el("p.quiet", `The last ${word.more} are under “Why, and why not”.`)]),
    attach && [el("h3", "Another head"), headForm(sentence, id, attach)],
    word.cases.length > 0 && [el("h3", "Conceptual cases"), word.cases.map((each) => choice(each, false, false))],
    lazily("Why, and why not", explained));
  panel.scrollTop = 0;
}

/** A rule or an article, which opens to show its text. */
export function quotation({ name, at, text, place, whole }, isOpen, lead = "") {
  return el("details.quotation", { open: isOpen },
    el("summary", lead, el("span.cyan", name), " ", el("span.quiet", at)),
    el("pre.wrapped", text),
    place && button("Edit", () => emit("edit", whole, place), ".small"));
}

function choice({ label, standing, origins, fact, score, terms, ruled_by, note }, pick, isOpen) {
  const choose = fact && pick && button("Choose", () => pick(fact), ".small");
  if (choose) choose.ariaLabel = `Choose ${fact}`;
  const isShort = (origin) => standing === "chosen" && origin.text.length < 70;
  return el(`div.choice.${standing}`,
    el("div.row.tight", el("span.grow", `${MARKS[standing]} ${label.replaceAll("|", " ")}`), score !== null && el("span.cyan", figure(score)), choose),
    el("p.yellow", note.replaceAll("|", " ")),
    origins.map((each) => quotation(each, isOpen || isShort(each))),
    ruled_by && quotation(ruled_by, false, standing === "removed" ? "removed by " : "required by "),
    terms.length > 0 && el("div.terms", terms.map((each) => term(each, origins))));
}

function term({ value, about, rule }, origins) {
  const isOther = rule && !origins.some((each) => each.name === rule.name);
  const signed = `${value < 0 ? "−" : "+"}${Math.abs(value).toFixed(2)}`;
  return el("div", el("span.quiet", signed), isOther ? quotation(rule, false, about === rule.name ? "" : `${about} `) : el("span.quiet", about));
}

const figure = (score) => (score > 0 && score < 0.005 ? score.toExponential(0) : score.toFixed(2));

function headForm(sentence, id, attach) {
  const options = sentence.words.map((each, at) => at + 1 !== id && new Option(each.name, at + 1));
  const head = el("select.grow", { ariaLabel: "Head" }, new Option("none: the root", 0), options);
  const relation = el("input", { ariaLabel: "Relation", placeholder: "relation", size: 8, spellcheck: false });
  relation.setAttribute("list", "relations");
  head.value = sentence.words[id - 1].head;
  const onsubmit = (event) => (event.preventDefault(), attach(id, Number(head.value), relation.value));
  return el("form.row.tight", { onsubmit }, head, relation, el("button", "Mend"));
}
