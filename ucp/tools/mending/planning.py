"""What else must change with the goals, for the sentence to come out as a sound tree."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ucp.ground.results import Reading, Sentence, Word
from ucp.tools.mending.bench import Outcome, all_hold, trees_of
from ucp.tools.mending.conventions import Conventions, is_among
from ucp.tools.mending.goals import ANY, ArcGoal, Goal, ReadingGoal
from ucp.tools.mending.soundness import Defect, defects_of, relabelled_words, stranded_words

_PRICE = 0.75
"""Of each further change, which must do away with defects that cost more."""
_MOST_RARITY = 2.5
_MOST_PROBES = 30
_MOST_IN_A_ROUND = 14
_AUXILIARY = "AUX"
_OF_VERBS = ("VerbForm", "Mood")


class Plan(NamedTuple):
    goals: tuple[Goal, ...]
    companions: tuple[Goal, ...]
    """What the user did not ask for."""
    outcome: Outcome
    cost: float


class Planner:
    """A greedy search. `sentence` has all its readings, `before` is its parse, and `probe` parses it given goals."""

    def __init__(
        self, sentence: Sentence, before: Outcome, probe: Callable[[Sequence[Goal]], Outcome], conventions: Conventions
    ) -> None:
        self._segments, self._before, self._probe = sentence.segments or [], before, probe
        self._conventions = conventions
        self._stated: Sequence[Goal] = ()
        self._chosen = trees_of(before)
        self._old = {mode: set(defects_of(each, conventions)) for mode, each in before.items()}

    def plan(self, goals: Sequence[Goal]) -> Plan:
        self._stated = goals
        best, probes = self._widened(self._tried(tuple(goals), ())), 0
        self._chosen = [*trees_of(self._before), *trees_of(best.outcome)]
        while probes < _MOST_PROBES and (defects := self.defects(best.outcome, goals)):
            start = best
            for move in list(dict.fromkeys(self._moves(start, defects)))[:_MOST_IN_A_ROUND]:
                probes += 1
                plan = self._tried(start.goals, (*start.companions, move))
                if plan.cost < best.cost and all_hold([*goals, *plan.companions], plan.outcome):
                    best = plan
                    if not self.defects(plan.outcome, goals):
                        break
            if best is start:
                break
        return best._replace(companions=(*best.companions, *self.pins(best, only_changed=True)))

    def cost(self, outcome: Outcome) -> float:
        return sum(defect.cost for mode, each in outcome.items() for defect in self._defects(mode, each))

    def defects(self, outcome: Outcome, goals: Sequence[Goal]) -> list[Defect]:
        """Those that are new or at the goals' own words, the gravest first."""
        near = {word for goal in goals for word in goal.words}
        found = (
            defect
            for mode, sentence in outcome.items()
            for defect in self._defects(mode, sentence)
            if defect not in self._old[mode] or defect.word in near
        )
        return sorted(dict.fromkeys(found), key=lambda defect: -defect.cost)

    def pins(self, plan: Plan, only_changed: bool) -> Iterator[ReadingGoal]:
        """The readings that the words of the required arcs have in the plan, where they have a choice."""
        goals = [*plan.goals, *plan.companions]
        settled = {goal.word for goal in goals if isinstance(goal, ReadingGoal)}
        arcs = [goal for goal in goals if isinstance(goal, ArcGoal) and not goal.is_denied]
        for number in sorted({word for goal in arcs for word in goal.words} - settled):
            word = trees_of(plan.outcome)[0][number - 1]
            pin, readings = ReadingGoal(number, word.lemma, word.upos), self._segments[number - 1].readings
            is_choice = 0 < sum(map(pin.allows, readings)) < len(readings) and all_hold([pin], plan.outcome)
            if is_choice and not (only_changed and all_hold([pin], self._before)):
                yield pin

    def _defects(self, mode: str, sentence: Sentence) -> list[Defect]:
        stranded = stranded_words(self._before[mode], sentence, self._conventions)
        relabelled = relabelled_words(trees_of(self._before), sentence, self._stated, self._conventions)
        return [*defects_of(sentence, self._conventions), *stranded, *relabelled]

    def _widened(self, plan: Plan) -> Plan:
        """To deny the arc of a phrase with a marker is to ask for another head, not for another label."""
        for goal in plan.goals:
            if isinstance(goal, ArcGoal) and goal.is_denied and goal.head:
                words = [word for tree in trees_of(plan.outcome) for word in tree if word.head == goal.word]
                wide = goal._replace(relation=ANY)
                is_marked = any(is_among(word.deprel, self._conventions.markers) for word in words)
                if is_marked and not all_hold([wide], plan.outcome):
                    wider = self._tried(plan.goals, (*plan.companions, wide))
                    is_as_good = self.cost(wider.outcome) <= self.cost(plan.outcome)
                    plan = wider if is_as_good and all_hold([*plan.goals, wide], wider.outcome) else plan
        return plan

    def _tried(self, goals: tuple[Goal, ...], companions: tuple[Goal, ...]) -> Plan:
        outcome = self._probe([*goals, *companions])
        if companions and isinstance(last := companions[-1], ArcGoal) and last.relation == ANY and not last.is_denied:
            relation = trees_of(outcome)[0][last.word - 1].deprel or ANY
            companions = (*companions[:-1], last._replace(relation=relation))
            if not all_hold(companions, outcome):
                outcome = self._probe([*goals, *companions])
        return Plan(goals, companions, outcome, self.cost(outcome) / len(outcome) + sum(map(self._price, companions)))

    def _price(self, companion: Goal) -> float:
        """A reading is cheap if one of the modes chose it, and dear if its article marks it as rare."""
        if isinstance(companion, ArcGoal):
            return _PRICE
        if any(map(companion.holds, self._chosen)):
            return _PRICE / 3
        readings = self._segments[companion.word - 1].readings
        chosen = [tree[companion.word - 1] for tree in trees_of(self._before)]
        score = max(reading.score for reading in readings if companion.allows(reading))
        rarity = min(max(max(word.reading.score for word in chosen) - score, 0.0), _MOST_RARITY)
        is_pronoun = all(word.upos in self._conventions.pronouns for word in chosen)
        return _PRICE + rarity + _MOST_RARITY * (is_pronoun and companion.upos in self._conventions.nouns)

    def _moves(self, plan: Plan, defects: list[Defect]) -> Iterator[Goal]:
        """The likeliest first."""
        goals, trees = [*plan.goals, *plan.companions], trees_of(plan.outcome)
        arcs = [goal for goal in plan.goals if isinstance(goal, ArcGoal)]
        near = [word for goal in plan.goals for word in sorted(goal.words)]
        ailing = list(dict.fromkeys(defect.word for defect in defects if not defect.is_slight))
        read = {goal.word for goal in goals if isinstance(goal, ReadingGoal) and not goal.is_denied}
        attached = {goal.word for goal in goals if isinstance(goal, ArcGoal) and not goal.is_denied}
        yield from (goal._replace(relation=ANY) for goal in arcs if goal.is_denied and goal.word in ailing)
        for word in near:
            yield from self._other_readings(word, trees) if word not in read else ()
        yield from (move for move in self._followers(arcs, trees) if ailing and move.word not in attached)
        loose = [word for word in ailing if word not in attached]
        for word in loose:
            moves = self._other_arcs(word, arcs, trees, near)
            yield from (move for move in moves if move.head != word and not all(map(move.holds, trees)))
        for word in [*ailing, *(tree[word - 1].head or 0 for word in ailing for tree in trees)]:
            yield from self._other_readings(word, trees) if word and word not in read else ()

    def _followers(self, arcs: list[ArcGoal], trees: list[list[Word]]) -> Iterator[ArcGoal]:
        """When a word takes the place of its head, the subject and the auxiliaries may have to go with it."""
        conventions = self._conventions
        for goal, old in itertools.product(arcs, trees_of(self._before)):
            former = old[goal.word - 1].head
            while former and old[former - 1].head != goal.head:
                former = old[former - 1].head
            left = [word for tree in trees for word in tree if former and word.head == former and not goal.is_denied]
            for word in sorted(left, key=lambda word: abs(word.id - goal.word)):
                is_of_clause = is_among(word.deprel, conventions.single) or word.upos == _AUXILIARY
                if is_of_clause and word.id != goal.word:
                    yield ArcGoal(word.id, goal.word, word.deprel or ANY)

    def _other_readings(self, word: int, trees: list[list[Word]]) -> Iterator[ReadingGoal]:
        """One of each kind that syntax can tell apart."""
        readings, kinds = self._segments[word - 1].readings, set()
        for reading in readings:
            goal = self._goal_for(word, reading, readings)
            if (goal.upos, goal.feats) not in kinds and not all(map(goal.holds, trees)):
                yield goal
            kinds.add((goal.upos, goal.feats))

    def _goal_for(self, word: int, reading: Reading, readings: list[Reading]) -> ReadingGoal:
        alike = [other for other in readings if other.upos == reading.upos]
        names = [name for name in [*self._conventions.features, *_OF_VERBS] if name in reading.feats]
        telling = [name for name in names if any(other.feats.get(name) != reading.feats[name] for other in alike)]
        return ReadingGoal(word, reading.lemma, reading.upos, tuple((name, reading.feats[name]) for name in telling))

    def _other_arcs(
        self, word: int, arcs: list[ArcGoal], trees: list[list[Word]], near: list[int]
    ) -> Iterator[ArcGoal]:
        def arc_of(other: Word) -> ArcGoal:
            return ArcGoal(word, other.head or 0, other.deprel or ANY)

        old_trees = trees_of(self._before)
        for old in old_trees:
            for goal in arcs:
                # It changes places with the word that took its place, or takes the place of its new dependent.
                if not goal.is_denied and (goal._replace(word=word).holds(old) or goal.head == word):
                    yield arc_of(old[goal.word - 1])
        yield from (arc_of(tree[word - 1]) for tree in [*trees, *old_trees] if tree[word - 1].deprel != "dep")
        roots = [other.id for tree in trees for other in tree if not other.head]
        yield from (ArcGoal(word, head, ANY) for head in [*near, *roots])
        for each in (tree[word - 1] for tree in trees):
            if each.head and each.upos in self._conventions.nominals:
                yield from (ArcGoal(word, each.head, relation) for relation in self._conventions.unmarked)
