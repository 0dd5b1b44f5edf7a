"""`mend`: why some facts do not hold of a sentence, and the edits that make them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from formalism.diagnostics import InputError, UcpError, did_you_mean
from formalism.facts import read_fact
from ucp.ground.settings import Settings
from ucp.ground.showing.page import Page, counted, quoted
from ucp.ground.showing.sources import without_comments
from ucp.tools.diffing import difference
from ucp.tools.editing.workspace import Workspace
from ucp.tools.holding import forms_of
from ucp.tools.mending.articles import new_word
from ucp.tools.mending.bench import Bench, Outcome, all_hold, trees_of
from ucp.tools.mending.causes import causes_of
from ucp.tools.mending.conventions import UNIVERSAL_RELATIONS, is_among, read_conventions
from ucp.tools.mending.corpus import Corpus
from ucp.tools.mending.earlier import EarlierMend, earlier_mends
from ucp.tools.mending.edits import Edit, file_for
from ucp.tools.mending.goals import ArcGoal, Goal, ReadingGoal, check_together, goals_of, sentence_for
from ucp.tools.mending.proposals import Proposal, Proposer

_CHANGES_SHOWN = 2


@dataclass
class Mending:
    """What `mend` found. Printing it gives what `ucp mend` shows."""

    text: str
    workspace: Workspace = field(repr=False)
    causes: dict[str, list[str]] = field(default_factory=dict)
    """For each fact, why it does not hold. Nothing, if it does."""
    proposals: list[Proposal] = field(default_factory=list)
    """From narrow to general."""
    notes: list[str] = field(default_factory=list)
    corpus_size: int | None = None
    before: Outcome = field(default_factory=dict, repr=False)

    @property
    def is_needed(self) -> bool:
        return any(self.causes.values())

    def proposal(self, number: int) -> Proposal:
        if not 1 <= number <= len(self.proposals):
            raise UcpError(f"there is no proposal {number}: mend found {len(self.proposals)}")
        return self.proposals[number - 1]

    def apply(self, number: int = 1) -> None:
        """Make a proposal's changes in memory."""
        self.workspace.make(self.proposal(number).edit.patch())

    def save(self, number: int = 1) -> list[Path]:
        """Write a proposal, by default the narrowest, into the grammar. Gives the files."""
        if not self.is_needed:
            return []
        self.apply(number)
        return self.workspace.save()

    def show(self, page: Page, only: int | None = None) -> None:
        """With `only`, of the other proposals just the gist is shown."""
        page.wrap((self.text, "bold"))
        for fact, causes in self.causes.items():
            page.line(("✗ ", "red") if causes else ("✓ ", "green"), fact, ("" if causes else "  holds already", "dim"))
            for cause in causes:
                page.wrap("    ", cause)
        for note in self.notes:
            page.wrap((note, "yellow"))
        if self.proposals:
            self._show_effect(page, self.proposal(only or 1))
        for number, proposal in enumerate(self.proposals, 1):
            self._show_proposal(page, number, proposal, only in (None, number))

    def __str__(self) -> str:
        self.show(page := Page())
        return str(page)

    def _show_effect(self, page: Page, proposal: Proposal) -> None:
        changes = {mode: difference(self.before[mode], after) for mode, after in proposal.outcome.items()}
        found = {mode: each for mode, each in changes.items() if each}
        is_alike = len(found) == len(changes) and len({each.gist for each in found.values()}) == 1
        for mode, each in list(found.items())[: 1 if is_alike else None]:
            page.heading("The mended parse" + f", {mode}" * (not is_alike))
            each.show_changes(page)

    def _show_proposal(self, page: Page, number: int, proposal: Proposal, in_full: bool) -> None:
        edit = proposal.edit
        parts = [counted(len(each), noun) for each, noun in ((edit.articles, "article"), (edit.rules, "rule")) if each]
        title = f"Proposal {number}: {' and '.join(parts) or 'only take the earlier mend away'}"
        if proposal.changed is not None:
            title += f"; changes {len(proposal.changed)} of {counted(self.corpus_size or 0, 'other sentence')}"
        page.heading(title)
        texts = [("the main dictionary", text) for text in edit.articles]
        texts += [(file_for(stage), text) for stage, text in edit.links().items()]
        for place, text in texts if in_full else ():
            page.line((f"  # In {place}:", "dim"))
            for line in text.split("\n"):
                page.line("  ", (line, "dim" if line.lstrip().startswith("#") else ""))
        for _, text in () if in_full else texts:
            page.wrap("  ", " ".join(re.findall(r"^ *# (.*)", text, re.MULTILINE)))
        for each in (proposal.changed or [])[:_CHANGES_SHOWN]:
            page.clipped_line(("  changes: ", "yellow"), " ".join(each.text.split()))
            page.clipped_line(" " * 11, (each.gist, "dim"))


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
    words = sentence_for(stated, bench.read(text, Edit(), "text"))
    mending = Mending(" ".join(words.text.split()), workspace)
    if " => " in mending.text:
        raise InputError("a sentence with ' => ' in it cannot be an example: mend it without that")
    (mending.before,) = bench.parse([words], Edit())
    forms, trees = forms_of(words), trees_of(mending.before)
    goals = list(dict.fromkeys(goal for fact in stated for goal in goals_of(fact, forms, trees, mending.notes)))
    check_together(goals, forms)
    mending.causes = {goal.text(forms): [] for goal in goals}
    _check_relations(goals, bench, mending)
    if not all_hold(goals, mending.before):
        _propose(mending, bench, goals)
    if corpus is not None and mending.proposals:
        others = Corpus(bench, corpus, corpus_input, mending.text)
        mending.corpus_size = len(others.sentences)
        for proposal in mending.proposals:
            proposal.changed = others.changed_by(proposal.edit)
    return mending


def _check_relations(goals: Sequence[Goal], bench: Bench, mending: Mending) -> None:
    """A slip of the pen must not become a rule."""
    texts = {stage.name: [source.text for source in stage.files()] for stage in bench.parser.pipeline}

    def is_used(relation: str, stage: str) -> bool:
        pattern = re.compile(rf'[,|=]\s*"?{re.escape(relation)}"?\s*[,|);]')
        return any(relation in text and pattern.search(without_comments(text)) for text in texts.get(stage, ()))

    present = {word.deprel or "" for tree in trees_of(mending.before) for word in tree}
    declared = [*UNIVERSAL_RELATIONS, *read_conventions(bench.parser.manifest).dependents]
    for relation in {goal.relation for goal in goals if isinstance(goal, ArcGoal)} - present - {*declared}:
        if is_used(relation, "dtc"):
            continue
        if is_among(relation, declared):
            mending.notes.append(f"No rule of the grammar has the relation '{relation}' so far.")
        elif is_used(relation, "cca") or relation in _cases(bench, mending):
            raise InputError(f"'{relation}' is a conceptual case. Mend changes readings and trees, which cases come from.")
        else:
            hint = did_you_mean(relation, declared) or "To bring in a new one, list it under [mend.dependents]."
            raise InputError(f"'{relation}' is a relation neither of this grammar nor of Universal Dependencies. {hint}")


def _cases(bench: Bench, mending: Mending) -> set[str]:
    return {arc.case for sentence in bench.parser.parse(mending.text) for arc in sentence.network or ()}


def _propose(mending: Mending, bench: Bench, goals: Sequence[Goal]) -> None:
    conventions, forms = read_conventions(bench.parser.manifest), forms_of(next(iter(mending.before.values())))
    earlier = earlier_mends(bench.parser)
    examples = Corpus(bench, "\n".join(dict.fromkeys(each.sentence for each in earlier)), "lines")
    base = Edit(mending.text)
    words = bench.read(base.sentence, base)[0]
    forced = bench.probe(words, goals, base)
    for goal in goals:
        readings = (words.segments or [])[goal.word - 1].readings
        if isinstance(goal, ReadingGoal) and not any(map(goal.allows, readings)) and not all_hold([goal], forced):
            article = None if goal.is_denied else new_word(goal, forms, bench, base, conventions)
            base = base._replace(articles=(*base.articles, *filter(None, [article])))
            mending.notes += [] if article else [_no_article(goal, forms)]
    here = [each for each in earlier if each.sentence == mending.text and each.holds(mending.before)]
    gone = [each for each in here if not each.holds(forced) or _is_denied_by(each, goals, forms)]
    while True:
        edit = base._replace(replaces=tuple(part for each in gone for part in each.definitions))
        proposer = Proposer(bench, edit, goals, conventions)
        proposals = list(proposer.proposals())
        undone = [_undone(proposal.edit, earlier, examples, gone) for proposal in proposals]
        if not proposals or not undone[0]:
            break
        gone += undone[0]
    mending.proposals = [proposal for proposal, lost in zip(proposals, undone, strict=True) if not lost]
    sources = bench.parser.setup.sources
    shown = bench.probe(words, [*goals, *proposer.plan.companions], Edit())
    for goal in goals:
        mending.causes[goal.text(forms)] = list(causes_of(goal, mending.before, shown, sources))
    for each in gone if proposals else ():
        place = sources.place(each.definitions[0].position)
        mending.notes.append(
            f"This contradicts the earlier mend {each.definitions[0].name} ({place}) of {quoted(each.sentence)}"
            f" ({'; '.join(each.facts)}), and takes its place."
        )
    if proposals:
        defects = [each for each in proposer.planner.defects(proposals[0].outcome, goals) if not each.is_slight]
        said = "; ".join(f"{quoted(forms[each.word - 1])} {each.what}" for each in defects)
        mending.notes += [f"The mended tree may need more facts: {said}."] * bool(said)


def _is_denied_by(earlier: EarlierMend, goals: Sequence[Goal], forms: Sequence[str]) -> bool:
    return any(goal.is_denied and goal._replace(is_denied=False).text(forms) in earlier.facts for goal in goals)


def _undone(edit: Edit, earlier: list[EarlierMend], examples: Corpus, gone: list[EarlierMend]) -> list[EarlierMend]:
    """The earlier mends whose examples the edit would break."""
    return [
        each
        for before, after in examples.outcomes(edit)
        for each in earlier
        if each not in gone and each.sentence == next(iter(before.values())).text
        if each.holds(before) and not each.holds(after)
    ]


def _no_article(goal: ReadingGoal, forms: Sequence[str]) -> str:
    form = quoted(forms[goal.word - 1])
    if goal.is_denied:
        return f"{form} has no other reading. Say which it should have, as form/lemma/UPOS."
    return (
        f"No paradigm of the dictionary gives {form} as {goal.lemma}/{goal.upos}. If the lemma and the tag are right,"
        " write the article yourself: 'ucp lookup' shows those of a like word."
    )
