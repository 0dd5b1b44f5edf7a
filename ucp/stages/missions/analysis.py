"""Reads a finished arc as a dependency tree, a network of deep functions, and a JSON value."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from ucp.ground.results import CaseArc, Flaw, Origin, Segment, Word
from ucp.stages.missions import arcs
from ucp.stages.missions.arcs import Arc

_ROOT, _UNNAMED = "root", "dep"
_ANY_TAG = "any"
_LEADING = ("ms", "sf", "dsf", "lemma")


class Analyst:
    """`relations` gives the label for a surface function, and `feats` the UD feature for a property.

    With `reshapes`, the properties DEPREL and DEMOTES count. `omitted` has the features that a tag goes without.
    """

    def __init__(
        self,
        origins: Mapping[str, Origin],
        relations: Mapping[str, str],
        feats: Mapping[str, str],
        hidden: Sequence[str],
        reshapes: bool,
        omitted: Mapping[str, Collection[str]],
    ) -> None:
        self._omitted = omitted
        self._reshapes = reshapes
        self._origins = origins
        self._relations = relations
        self._feats = feats
        self._hidden = frozenset(hidden)

    def words(self, tops: Sequence[Arc], segments: Sequence[Segment]) -> list[Word]:
        """The word of each son depends on the word of its mother. Slots cover no text, and are left out."""
        parts = [pair for top in tops for pair in arcs.descendants(top) if arcs.RESTORED not in pair[1]]
        terminals = {int(min(arc[arcs.WORD])): arc for arc in (*tops, *(part for _, part in parts)) if arcs.WORD in arc}
        words = [self._word(number, segment, terminals[number]) for number, segment in enumerate(segments, 1)]
        demotions = []
        for mother, part in parts:
            head, dependent = arcs.word_of(mother), arcs.word_of(part)
            if head and dependent and head != dependent and words[dependent - 1].head is None:
                function = arcs.atom(part, arcs.FUNCTION)
                own = arcs.atom(part, arcs.RELATION) if self._reshapes else ""
                self._attach(words[dependent - 1], head, own or self._relations.get(function, function.lower()), part)
                if self._reshapes and arcs.DEMOTES in part:
                    demotions.append((words[dependent - 1], part))
        for word in words:
            if word.head is None:
                self._attach(word, 0, _ROOT, terminals[word.id])
        for word, part in demotions:
            self._promote(word, part, words)
        return words

    def _promote(self, word: Word, arc: Arc, words: list[Word]) -> None:
        """The word changes places with its head, and takes over its other dependents."""
        if not word.head:
            return
        old = words[word.head - 1]
        for other in words:
            if other.head == old.id:
                other.head = word.id
        word.head, word.deprel, word.rule, word.rule_position = old.head, old.deprel, old.rule, old.rule_position
        self._attach(old, word.id, arcs.atom(arc, arcs.DEMOTES), arc)

    def flaws(self, tops: Sequence[Arc]) -> list[Flaw]:
        """Where rules were lenient."""
        found = []
        for arc in (*tops, *(part for top in tops for _, part in arcs.descendants(top))):
            for name, cost in map(str.split, arc.get(arcs.FLAW, ())):
                found.append(Flaw(arcs.word_of(arc) or 0, name, float(cost), self._origins[name].position))
        return sorted(found, key=lambda flaw: flaw[:2])

    def network(self, tops: Sequence[Arc]) -> list[CaseArc]:
        """An arc for each deep function, those of slots included."""
        found: dict[tuple[int, int, str], CaseArc] = {}
        for mother, part in (pair for top in tops for pair in arcs.descendants(top) if arcs.DEEP_FUNCTION in pair[1]):
            head, dependent = arcs.word_of(mother), arcs.word_of(part)
            origin = self._origin(part, arcs.DEEP_FUNCTION) or self._origin(part, arcs.FUNCTION)
            if head and dependent and head != dependent and origin:
                key = head, dependent, arcs.atom(part, arcs.DEEP_FUNCTION)
                found.setdefault(key, CaseArc(*key, *origin))
        return [found[key] for key in sorted(found)]

    def to_json(self, arc: Arc) -> dict[str, Any]:
        names = [name for name in arc if name[0] != "#" and name not in self._hidden]
        names.sort(key=lambda name: (_LEADING.index(name) if name in _LEADING else len(_LEADING), name))
        value: dict[str, Any] = {name: min(arc[name]) if len(arc[name]) == 1 else sorted(arc[name]) for name in names}
        if word := arcs.word_of(arc):
            value["word"] = str(word)
        if arcs.RESTORED in arc:
            value["restored"] = "yes"
        if sons := arcs.sons(arc):
            value["sons"] = {str(number): self.to_json(son) for number, son in enumerate(sons, 1)}
        return value

    def _word(self, number: int, segment: Segment, arc: Arc) -> Word:
        """Rules may have narrowed or changed what the reading said."""
        reading = segment.readings[int(min(arc[arcs.READING]))]
        lemma, upos = arcs.atom(arc, "lemma") or reading.lemma, arcs.atom(arc, "upos") or reading.upos
        feats = {feature: ",".join(sorted(arc[name])) for name, feature in self._feats.items() if name in arc}
        if self._omitted:
            omitted = {*self._omitted.get(upos, ()), *self._omitted.get(_ANY_TAG, ())}
            feats = {name: value for name, value in feats.items() if omitted.isdisjoint((name, f"{name}={value}"))}
        return Word(number, segment.form, segment.start, segment.end, lemma, upos, feats, reading, segment.spaces_after)

    def _attach(self, word: Word, head: int, relation: str, arc: Arc) -> None:
        word.head, word.deprel = head, relation or _UNNAMED
        word.rule, word.rule_position = self._origin(arc, arcs.FUNCTION) or (None, None)

    def _origin(self, arc: Arc, function: str) -> Origin | None:
        return self._origins.get(arcs.atom(arc, arcs.RULE_OF[function]))
