"""`mend`: why some facts do not hold of a sentence, and the edits that make them."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from formalism.diagnostics import InputError, did_you_mean
from formalism.facts import Fact, Tagging, read_fact
from ucp.ground.results import Sentence
from ucp.ground.settings import Settings
from ucp.ground.showing.page import quoted
from ucp.tools.editing.workspace import Workspace
from ucp.tools.holding import forms_of
from ucp.tools.mending.articles import new_word
from ucp.tools.mending.bench import Bench, Outcome, all_hold
from ucp.tools.mending.causes import causes_of, overruled
from ucp.tools.mending.conventions import UNIVERSAL_CLASSES, read_conventions
from ucp.tools.mending.corpus import Corpus
from ucp.tools.mending.earlier import EarlierMends
from ucp.tools.mending.edits import Edit
from ucp.tools.mending.goals import Goal, ReadingGoal, check_together, goals_of, sense_in, sentence_for
from ucp.tools.mending.proposals import Proposer
from ucp.tools.mending.relations import check_relations
from ucp.tools.mending.report import Mending

_GUESSED = "The new article is a guess from one form. 'ucp suggest' takes more, and 'ucp forms' shows what it gives."


def mend(
    grammar: str | Path | Workspace, text: str, facts: Sequence[str], *, corpus: str | None = None,
    corpus_input: str = "text", save_to: str | Path | None = None, **settings: Any,
) -> Mending:  # fmt: skip
    """Nothing is written until the result's `save` is called.

    `corpus` is other text, in which the changes are counted. `save_to` is the folder for mends of a bundled grammar;
    those that it already holds count. The other keywords are those of `ucp.load`.
    """
    workspace = grammar if isinstance(grammar, Workspace) else Workspace(grammar, Settings(**settings), save_to)
    if save_to is not None:
        workspace.resume()
    stated = [read_fact(fact) for fact in ([facts] if isinstance(facts, str) else facts)]
    if not stated:
        raise InputError("say what should hold, such as 'head relation dependent' or 'form/lemma/UPOS'")
    bench = Bench(workspace)
    mending = _Mender(bench, text, stated).run()
    if corpus is not None and mending.proposals:
        others = Corpus(bench, corpus, corpus_input, mending.text)
        mending.corpus_size = len(others.sentences)
        for proposal in mending.proposals:
            proposal.changed = others.changed_by(proposal.edit)
    return mending


class _Mender:
    def __init__(self, bench: Bench, text: str, facts: Sequence[Fact]) -> None:
        self._bench, self._facts, self._conventions = bench, facts, read_conventions(bench.parser.manifest)
        self._base, self._unknown = Edit(), list[str]()
        sentences = bench.read(text, self._base, "text")
        for fact in facts:
            self._free_word(fact, sentences)
        self._words = sentence_for(facts, bench.read(text, self._base, "text") if self._unknown else sentences)
        self._forms = forms_of(self._words)
        self._mending = Mending(_one_line(self._words), bench.workspace)
        self._base = self._base._replace(sentence=self._mending.text)
        if " => " in self._mending.text:
            raise InputError("a sentence with ' => ' in it cannot be an example: mend it without that")

    def run(self) -> Mending:
        mending, bench, forms = self._mending, self._bench, self._forms
        (before,) = bench.parse([self._words], Edit())
        mending.before = bench.parse(bench.read(mending.text, Edit()), Edit())[0] if self._unknown else before
        goals = [goal for fact in self._facts for goal in goals_of(fact, before, mending.notes)]
        goals = list(dict.fromkeys(goals))
        check_together(goals, forms)
        check_relations(goals, bench, mending)
        mending.causes = {goal.text(forms): [] for goal in goals}
        if self._unknown or not all_hold(goals, before):
            self._propose(goals, before)
        return mending

    def _free_word(self, fact: Fact, sentences: Sequence[Sentence]) -> None:
        """An unknown word may be one token with the marks beside it. Only its article tells them apart."""
        sense = fact.senses[0] if fact.senses and not fact.is_denied else None
        if not isinstance(sense, Tagging) or any(sense_in(fact, forms_of(each)) for each in sentences):
            return
        for sentence in sentences:
            unknown = [each.form for each in sentence.segments or () if not each.readings[0].origins]
            if any(sense.form in form and not any(map(str.isalnum, form.replace(sense.form, ""))) for form in unknown):
                self._base = self._base._replace(sentence=_one_line(sentence))
                self._unknown += [sense.form] * self._add_article(ReadingGoal(1, *sense[1:]), [sense.form])
                return

    def _add_article(self, goal: ReadingGoal, forms: Sequence[str]) -> bool:
        article = new_word(goal, forms, self._bench, self._base, self._conventions)
        if article:
            self._base = self._base._replace(articles=(*self._base.articles, article))
        elif goal.upos not in UNIVERSAL_CLASSES:
            hint = did_you_mean(goal.upos.upper(), UNIVERSAL_CLASSES)
            raise InputError(f"'{goal.text(forms)}': '{goal.upos}' is not a word class. {hint}".rstrip())
        return bool(article)

    def _propose(self, goals: Sequence[Goal], before: Outcome) -> None:
        mending, bench, forms = self._mending, self._bench, self._forms
        forced = bench.probe(self._words, goals, Edit())
        if all([self._is_within_reach(goal, forced) for goal in goals]):  # noqa: C419 - each has its say
            earlier = EarlierMends(bench)
            earlier.give_way(mending.text, before, forced, [goal.text(forms) for goal in goals])
            while True:
                proposer = Proposer(bench, self._base._replace(replaces=earlier.replaced), goals, self._conventions)
                proposals = list(proposer.proposals())
                if not proposals or not (undone := earlier.undone_by(proposals[0].edit)):
                    break
                earlier.gone += undone
            mending.proposals = proposals[:1] + [each for each in proposals[1:] if not earlier.undone_by(each.edit)]
            forced = bench.probe(self._words, [*goals, *proposer.plan.companions], Edit())
            if proposals:
                mending.notes += [*earlier.notes(), *self._cautions(proposer, goals, before)]
        for goal in goals:
            causes = list(causes_of(goal, before, forced, bench.parser.setup.sources))
            unknown = [forms[word - 1] for word in sorted(goal.words) if forms[word - 1] in self._unknown]
            missing = [f"The reading is missing: {quoted(form)} is unknown." for form in unknown]
            mending.causes[goal.text(forms)] = missing + causes

    def _is_within_reach(self, goal: Goal, forced: Outcome) -> bool:
        """A reading that is missing gets its article here. A rule of DTC may also make one, by retagging."""
        readings = (self._words.segments or [])[goal.word - 1].readings
        if not isinstance(goal, ReadingGoal) or any(map(goal.allows, readings)) or all_hold([goal], forced):
            return True
        form = quoted(self._forms[goal.word - 1])
        if goal.is_denied:
            self._mending.notes.append(f"{form} has no other reading. Say which it should have, as form/lemma/UPOS.")
            return False
        if self._add_article(goal, self._forms):
            return True
        self._mending.notes.append(
            f"No paradigm of the dictionary gives {form} as {goal.lemma}/{goal.upos}. If the lemma and the tag are"
            " right, write the article yourself: 'ucp lookup' shows those of a like word."
        )
        return False

    def _cautions(self, proposer: Proposer, goals: Sequence[Goal], before: Outcome) -> list[str]:
        narrowest, notes = self._mending.proposals[0], [_GUESSED] * bool(self._base.articles)
        for word in narrowest.sentence.words or ():
            if not word.reading.origins and any(word.id in goal.words for goal in goals):
                notes.append(f"{quoted(word.form)} is unknown. Give its reading as a fact too, to get an article.")
        for name in overruled(before, narrowest.outcome):
            notes.append(f"The mend overrules the rule {name} here, and the parser warns where the two meet.")
        defects = [each for each in proposer.planner.defects(narrowest.outcome, goals) if not each.is_slight]
        said = "; ".join(f"{quoted(self._forms[each.word - 1])} {each.what}" for each in defects)
        return notes + [f"The mended tree may need more facts: {said}."] * bool(said)


def _one_line(sentence: Sentence) -> str:
    return " ".join(sentence.text.split())
