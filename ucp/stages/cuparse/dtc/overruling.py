"""DTC after another stage has built the tree: its requirements and bans hold there too."""

from __future__ import annotations

import copy
from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace

from formalism.diagnostics import Diagnostic
from formalism.source import Source
from ucp.ground.results import FALLBACK, GIVEN, Reading, Sentence, Word
from ucp.ground.showing.account import Account, Record
from ucp.ground.stage import Stage, Subject
from ucp.stages.cuparse.choice import choose_tree
from ucp.stages.cuparse.control import Trace
from ucp.stages.cuparse.dtc.construction import ROOT, UNSPECIFIED, Construction
from ucp.stages.cuparse.dtc.finishing import judge, offenders, warn_of_conflicts
from ucp.stages.cuparse.dtc.stage import DtcStage
from ucp.stages.cuparse.dtc.verdicts import Verdict, Verdicts
from ucp.stages.cuparse.nodes import release
from ucp.stages.cuparse.tries import RuleTry
from ucp.stages.cuparse.window_stage import WindowStage, add_warnings

_MOST_ROUNDS = 6
_MAKESHIFT = -1, 0
"""The rank of an arc that is chosen only to get round a ban."""


class OverrulingStage(WindowStage):
    """The other stage is first asked for a tree with the required arcs. What it cannot build is put in by force."""

    name = phase = "dtc"
    other_keys = DtcStage.other_keys
    given_attributes = DtcStage.given_attributes

    def takes(self, sentence: Sentence) -> bool:
        return bool(sentence.words) and super().takes(sentence)

    def files(self) -> list[Source]:
        """A library's links build trees, so they never run here."""
        return [source for source in super().files() if not self.setup.manifest.is_for_others(source.name)]

    def subjects(self) -> Iterator[Subject]:
        return (each for each in super().subjects() if not self.setup.manifest.is_for_others(each[0].position.file))

    def check(self) -> list[Diagnostic]:
        if faults := super().check():
            return faults
        own = {source.name for source in self.files()}
        idle = dict.fromkeys(rule.link for rule in self.program(self.is_ranked).rules if rule.link.position.file in own)
        hint = "Another stage builds the tree, so a link here can only require and forbid."
        return [self.definitions.fault(at, f"'{name}' never runs", hint).diagnostics[0] for name, at in idle]

    def explain(self, record: Record) -> Account:
        """The other stage shows each arc, with the rule that requires it."""
        return Account(replace(record, steps=()))

    def tries(self, sentence: Sentence, trace: Trace) -> Iterator[RuleTry]:
        verdicts = Verdicts(sentence.segments or [])
        if verdicts.is_empty and not self.program(self.is_ranked).standing.verdicts:
            return
        for left in reversed(range(_MOST_ROUNDS)):
            wrong = yield from self._judge(sentence, verdicts, trace, is_last=not left)
            if not wrong or not left:
                break
            for word in wrong:
                _get_round_ban(word, sentence, verdicts)
            self._rebuild(sentence, verdicts)
            _force(sentence, verdicts)
        if sentence.trees and not verdicts.is_empty:
            first, *others = sentence.trees
            sentence.trees = [first, *(tree for tree in others if _obeys(tree, verdicts))]
        for word in sentence.words or ():
            if (required := verdicts.required.get(word.id)) and required.rank != _MAKESHIFT:
                word.required_by = required.rule

    def _judge(
        self, sentence: Sentence, verdicts: Verdicts, trace: Trace, is_last: bool
    ) -> Generator[RuleTry, None, list[Word]]:
        """Adds to the verdicts, and gives the words whose arcs go against them."""
        words = sentence.words or []
        readings = [_reading_of(word) for word in words]
        tree = Construction(self.program(self.is_ranked), sentence.segments or [], readings, trace, verdicts)
        for word, node in zip(words, tree.words, strict=True):
            tree.hang(tree.words[word.head - 1] if word.head else None, node, word.deprel or UNSPECIFIED, None)
            tree.root = tree.root if word.head else node
        yield from judge(tree)
        wrong = offenders(tree)
        if is_last or not wrong:
            warn_of_conflicts(tree, wrong)
            add_warnings(sentence, tree)
        found = [words[node.id - 1] for node in wrong]
        release(tree.words)
        return found

    def _rebuild(self, sentence: Sentence, verdicts: Verdicts) -> None:
        """The new tree is taken unless it is less complete."""
        trial = copy.copy(sentence)
        trial.warnings = []
        trial.segments = [replace(segment) for segment in sentence.segments or ()]
        for number, required in verdicts.required.items():
            trial.segments[number - 1].required_arc = required.head, min(required.labels, default=None)
        for stage in list(self.setup.parts.values()):
            if isinstance(stage, Stage) and stage.phase == self.phase and not isinstance(stage, WindowStage):
                stage.apply(trial)
        if trial.status == "ok":
            vars(sentence).update(vars(trial), segments=sentence.segments, warnings=sentence.warnings)


def _obeys(tree: list[Word], verdicts: Verdicts) -> bool:
    return all(verdicts.permits(word.head or 0, word.id, word.deprel) for word in tree)


def _reading_of(word: Word) -> Reading:
    """With the lemma and the tag that the tree gave it."""
    reading = word.reading
    if (reading.lemma, reading.upos) == (word.lemma, word.upos):
        return reading
    features = {**reading.features, "lemma": frozenset([word.lemma]), "upos": frozenset([word.upos])}
    return Reading(word.lemma, word.upos, word.feats, features)


def _get_round_ban(word: Word, sentence: Sentence, verdicts: Verdicts) -> None:
    """Ask for the arc that it has in another tree, or that it was offered, or else for one higher up."""
    bans = verdicts.forbidden.get((word.head or 0, word.id))
    if not bans or word.id in verdicts.required:
        return
    words = sentence.words or []
    arcs = [(tree[word.id - 1].head or 0, tree[word.id - 1].deprel or "") for tree in sentence.trees or ()]
    arcs += [(each.head, each.deprel) for each in word.alternatives]
    arcs += [(above, UNSPECIFIED) for above in _ancestors(word, words)[1:]]
    arcs += [(other.id, UNSPECIFIED) for other in sorted(words, key=lambda other: abs(other.id - word.id))]
    for head, label in arcs:
        if head != word.id and verdicts.permits(head, word.id, label):
            labels = () if label == UNSPECIFIED or not head else (label,)
            verdicts.require(Verdict(head, word.id, labels, bans[0].rule, _MAKESHIFT))
            return


def _force(sentence: Sentence, verdicts: Verdicts) -> None:
    """The network loses the arcs between a moved word and its old head. The other trees go."""
    old = sentence.words or []
    words = [copy.copy(word) for word in old]
    for _ in verdicts.required:  # making room for one arc may undo another
        for required in verdicts.required.values():
            _make(required, words)
    moved = {frozenset([was.id, was.head]) for was, word in zip(old, words, strict=True) if _arc(was) != _arc(word)}
    if moved:
        if sentence.network is not None:
            sentence.network = [arc for arc in sentence.network if {arc.head, arc.dependent} not in moved]
        sentence.trees = None
        choose_tree(sentence, words)


def _make(required: Verdict, words: list[Word]) -> None:
    word = words[required.word - 1]
    head = (word.head or 0) if required.head is None else required.head
    if word.head == head and required.covers(head, word.deprel or ""):
        return
    if not head:
        for other in [other for other in words if not other.head]:
            _set(other, word.id, UNSPECIFIED, None)
    elif word.id in _ancestors(words[head - 1], words):  # the new head lay below the word, and takes its place
        _set(words[head - 1], word.head or 0, word.deprel or UNSPECIFIED, required)
    _set(word, head, ROOT if not head else min(required.labels, default=UNSPECIFIED), required)


def _set(word: Word, head: int, label: str, cause: Verdict | None) -> None:
    word.head, word.deprel, word.score, word.terms = head, label, None, ()
    word.rule, word.rule_position = FALLBACK, None
    if cause is not None and cause.rank != _MAKESHIFT:
        word.rule, word.rule_position = cause.rule.name, None if cause.rule is GIVEN else cause.rule.position


def _arc(word: Word) -> tuple[int | None, str | None]:
    return word.head, word.deprel


def _ancestors(word: Word, words: Sequence[Word]) -> list[int]:
    found = []
    while word.head:
        found.append(word.head)
        word = words[word.head - 1]
    return found
