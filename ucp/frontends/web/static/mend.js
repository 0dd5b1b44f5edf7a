// Under a sentence: what should hold of it, and the edits that would make it hold.

import { call, Refusal } from "./api.js";
import { $, $$, button, counted, el, fill, findings, result } from "./dom.js";
import { emit, store } from "./store.js";
import { change } from "./changes.js";

/** The one that is open. Each fact knows what it is `about`, so that a second move of an arc replaces the first. */
let open = null;

export const mendPanel = (index) => open?.index === index && open.panel;

export function closeMend() {
  open?.panel.remove();
  open = null;
}

/** With no fact, the user is to type one. */
export async function proposeFact(card, index, fact, about) {
  if (open?.index !== index) {
    closeMend();
    open = { index, facts: [], withCorpus: true, asked: 0, panel: el("div.mend"), answer: el("div") };
    card.append(open.panel);
  }
  open.facts = [...open.facts.filter((each) => each.text && (!about || each.about !== about)), { text: fact, about }];
  showFacts();
  if (fact) await ask();
  else $$("input.code", open.panel).at(-1).focus();
}

function dismiss() {
  closeMend();
  emit("mend closed");
}

function showFacts() {
  const mend = open;
  const line = (fact) => {
    const oninput = (event) => ((fact.text = event.target.value), mend.asked++, fill(mend.answer));
    const drop = () => {
      mend.facts = mend.facts.filter((each) => each !== fact);
      return mend.facts.length ? (showFacts(), ask()) : dismiss();
    };
    const placeholder = "head relation dependent, or form/lemma/UPOS";
    const input = el("input.code.grow", { value: fact.text, ariaLabel: "Fact", placeholder, spellcheck: false, oninput });
    return el("div.row.tight", input, button("Remove", drop, ".small"));
  };
  const onchange = (event) => (mend.withCorpus = event.target.checked);
  fill(mend.panel,
    el("form", { onsubmit: (event) => (event.preventDefault(), ask()) },
      el("div.row",
        el("h2.grow", "What should hold"),
        store.state.corpus && el("label", el("input", { type: "checkbox", checked: mend.withCorpus, onchange }), " Try on the corpus"),
        button("Add a fact", () => proposeFact(null, mend.index, "", null), ".small"),
        el("button.small", "Propose"),
        button("Close", dismiss, ".small")),
      mend.facts.map(line)),
    mend.answer);
}

async function ask() {
  const mend = open, asked = ++mend.asked, { answer } = mend;
  const facts = mend.facts.map((each) => each.text.trim()).filter(Boolean);
  const request = { sentence: store.sentences[mend.index].text, facts, with_corpus: mend.withCorpus };
  fill(answer, el("p.quiet", "Looking for an edit…"));
  mend.panel.scrollIntoView({ block: "nearest" });
  try {
    const found = await call("mend", { ...request, room: Math.max(answer.clientWidth, 420) });
    if (open !== mend || asked !== mend.asked) return;
    fill(answer, causes(found), found.notes.map((each) => el("p.yellow", each)), proposals(found));
    $(":checked", answer)?.focus({ preventScroll: true });
    $(".actions", answer)?.scrollIntoView({ block: "nearest" });
  } catch (error) {
    if (asked === mend.asked) fill(answer, error instanceof Refusal && el("p.fault", { role: "alert" }, error.message));
    if (!(error instanceof Refusal)) throw error;
  }
}

function causes(found) {
  const prefix = (fact) => found.causes.length > 1 && el("b", `${fact}: `);
  return found.causes.map(([fact, reasons]) => el("p.quiet", prefix(fact), reasons.join(" ") || "It holds already."));
}

function proposals(found) {
  if (!found.proposals.length) return found.is_needed && el("p.red", "No edit was found under which that holds.");
  const shown = el("div");
  let chosen = 0;
  const choose = (at) => ((chosen = at), fill(shown, proposal(found.proposals[at])));
  const option = (each, at) =>
    el("label.proposal",
      el("input", { type: "radio", name: "proposal", checked: at === 0, onchange: () => choose(at) }),
      el("span", each.gist || "Only take the earlier mend away.", " ",
        each.changed_count !== null &&
          el(`span.badge${each.changed_count ? ".bad" : ""}`, `changes ${each.changed_count} of ${counted(found.corpus_size, "other sentence")}`)));
  const take = (saves) => change("take", { number: found.number, proposal: chosen + 1 }, saves);
  choose(0);
  return [
    el("h3", "Proposals, from narrow to general"),
    el("div", { role: "radiogroup", ariaLabel: "Proposals" }, found.proposals.map(option)),
    el("div.row.actions",
      button("Save this mend", () => take(true), ".primary"),
      button("Try it unsaved", () => take(false)),
      !store.state.corpus && el("span.quiet", "Load a corpus to see what else it would change.")),
    shown,
  ];
}

function proposal({ text, sentence, effects, changed, changed_count }) {
  const facts = (effect) => effect.new.map((each) => each.fact).join();
  const isAlike = effects.length > 1 && effects.every((each) => facts(each) === facts(effects[0]));
  const modes = isAlike ? [findings(effects[0])] : effects.map((each) => [effects.length > 1 && el("p.quiet", each.mode), findings(each)]);
  return [
    el("pre.wrapped", text),
    el("h3", "The mended parse"), modes, result(sentence, effects[0]),
    changed.length > 0 && el("h3", "What else changes in the corpus"),
    changed.map((each) => el("div.choice.elsewhere", each.text, findings(each))),
    changed_count > changed.length && el("p.quiet", `… and ${changed_count - changed.length} more`),
  ];
}
