"""Rules of DTC that require or forbid arcs.

They are tested on a tree that may be wrong, so they find their words by searching the text.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ucp.ground.results import Word
from ucp.ground.showing.page import quoted
from ucp.tools.mending.conventions import Conventions, is_among
from ucp.tools.mending.edits import Rule, atoms, rule_name
from ucp.tools.mending.goals import ANY, ArcGoal

_WINDOWS = "*ABCDEF"


class Style(NamedTuple):
    free: Collection[int] = ()
    """The words that stand for their whole class."""
    trusts_tree: bool = True
    """Whether a word's function words are sought among its dependents, and not in the text."""
    has_neighbours: bool = False
    """Whether the classes next to the focus count, to tell it from a like word in the same sentence."""
    widened: Collection[ArcGoal] = ()
    """Bans with no relation, which take the place of those that have one."""


class Scene(NamedTuple):
    """A sentence as the rules will meet it."""

    forms: Sequence[str]
    wanted: Sequence[Word]
    """The tree that should come of them."""
    others: Sequence[Sequence[Word]]
    """The trees that they may be tested on."""
    conventions: Conventions

    def classes(self, word: int) -> list[str]:
        return list(dict.fromkeys(tree[word - 1].upos for tree in [self.wanted, *self.others]))

    def lemmas(self, word: int) -> list[str]:
        return list(dict.fromkeys(tree[word - 1].lemma for tree in [self.wanted, *self.others]))

    def markers(self, word: int) -> list[Word]:
        """The function words that say which construction a word is in."""
        markers = self.conventions.markers
        return [other for other in self.wanted if other.head == word and is_among(other.deprel, markers)]

    def between(self, one: int, other: int) -> set[str]:
        return {upos for word in range(min(one, other) + 1, max(one, other)) for upos in self.classes(word)}

    def kin(self, word: int) -> list[str]:
        """Its class, and those that can stand in its place."""
        nominals = self.conventions.nominals
        return nominals if self.wanted[word - 1].upos in nominals else self.classes(word)


def arc_rules(goals: Sequence[ArcGoal], companions: Sequence[ArcGoal], scene: Scene, style: Style) -> Iterator[Rule]:
    """Arcs that share words get one rule. A companion holds only where the construction that needs it is."""
    groups = _connected(goals)
    for group in groups:
        for rival in _rivals(group, scene):
            yield _Writer(scene, style).rule(group, [], rival)
    for companion in companions if groups else ():
        group = min(groups, key=lambda group: min(abs(w - companion.word) for goal in group for w in goal.words))
        for rival in _rivals(group, scene):
            yield _Writer(scene, style).rule(group, [companion], rival)


def rule_beside(word: int, companion: ArcGoal, scene: Scene, style: Style) -> Rule:
    """For an arc that the reading of a word needs."""
    return _Writer(scene, style).rule([], [companion], word)


def _connected(goals: Sequence[ArcGoal]) -> list[list[ArcGoal]]:
    groups: list[list[ArcGoal]] = []
    for goal in goals:
        joined = [group for group in groups if any(each.words & goal.words for each in group)]
        size = len({word for group in joined for each in group for word in each.words} | goal.words)
        joined = joined if size < len(_WINDOWS) - 2 else []
        groups = [group for group in groups if group not in joined] + [[*sum(joined, []), goal]]
    return groups


def _rivals(group: Sequence[ArcGoal], scene: Scene) -> list[int | None]:
    """A root has no head to know it by. It is known by the word that is root in its stead, or by a dependent."""
    root = next((goal for goal in group if not goal.head), None)
    if root is None:
        return [None]
    if root.is_denied:
        below = [word for word in scene.wanted if word.head == root.word and word.upos != "PUNCT"]
        return [min((word.id for word in below), key=lambda word: abs(word - root.word), default=None)]
    roots = [word.id for tree in scene.others for word in tree if not word.head and word.id != root.word]
    return [*dict.fromkeys(roots)] or [None]


class _Writer:
    def __init__(self, scene: Scene, style: Style) -> None:
        self._scene, self._style = scene, style
        self._windows: dict[int, str] = {}
        self._conditions: list[str] = []
        self._needs: list[frozenset[str]] = []
        self._arcs: Sequence[ArcGoal] = ()
        self._named: set[int] = set()

    def rule(self, group: Sequence[ArcGoal], companions: Sequence[ArcGoal], rival: int | None) -> Rule:
        scene, self._arcs = self._scene, [*group, *companions]
        own = {word for goal in group or companions for word in goal.words} | ({rival} if rival else set())
        self._named = own - set(self._style.free)
        for goal in companions:  # a word that is only kept in its place says nothing of its class
            if goal.holds(scene.others[0]) or scene.wanted[goal.word - 1].upos in scene.conventions.function_words:
                self._named.add(goal.word)
        focus = self._arcs[0].word
        self._windows[focus] = "*"
        self._conditions.append(f"*{self._pattern(focus)}")
        for side, word in ("-", focus - 1), ("+", focus + 1):
            if self._style.has_neighbours:
                is_there = 0 < word <= len(scene.wanted)
                self._conditions.append(f"{side}[{atoms(scene.classes(word))}]" if is_there else f"~wbind({side})")
        self._reach(group or companions, rival)
        for word in sorted({word for goal in companions for word in goal.words} - self._windows.keys()):
            self._search(min(self._windows, key=lambda other: abs(other - word)), word)
        for goal in self._arcs if not self._style.trusts_tree else ():
            for marker in scene.markers(goal.word):
                if marker.id not in self._windows and len(self._windows) < len(_WINDOWS):
                    self._named.add(marker.id)
                    self._search(goal.word, marker.id)
        root = next((goal for goal in group if not goal.head and not goal.is_denied), None)
        if root and rival:
            self._conditions.append(f"(same(top, {self._windows[root.word]}) ; same(top, {self._windows[rival]}))")
        acts = companions or group
        name = rule_name("no" * acts[0].is_denied, *self._name_parts(own), acts[0].relation.replace(":", " "))
        facts = tuple(goal.text(scene.forms) for goal in acts)
        acts = [wide if (wide := goal._replace(relation=ANY)) in self._style.widened else goal for goal in acts]
        comment = "; ".join(self._said(goal, None if companions else rival) for goal in acts)
        comment = f"In that construction, {comment}." if companions else f"{comment[0].upper()}{comment[1:]}."
        actions = tuple(map(self._action, acts))
        return Rule("dtc", name, comment, facts, tuple(self._conditions), actions, tuple(self._needs))

    def _reach(self, arcs: Sequence[ArcGoal], rival: int | None) -> None:
        """Each word is sought from one that it has an arc with, or else from the nearest."""
        while missing := {word for goal in arcs for word in goal.words} - self._windows.keys():
            pairs = [(goal.word, goal.head) for goal in arcs] + [(goal.head, goal.word) for goal in arcs]
            ways = [(start, end) for start, end in pairs if start in self._windows and end in missing]
            ways = ways or [(start, end) for start in self._windows for end in missing]
            self._search(*min(ways, key=lambda way: abs(way[0] - way[1])))
        if rival and rival not in self._windows:
            roots = [goal.word for goal in arcs if not goal.head]
            self._search(min(roots or self._windows, key=lambda word: abs(word - rival)), rival)

    def _search(self, start: int, end: int) -> None:
        """It stops at the clause's end, and at a word like the one that it seeks. A small word stays by its noun."""
        scene, conventions = self._scene, self._scene.conventions
        barrier = [*conventions.boundaries, *scene.classes(end)]
        small = {*conventions.function_words, *conventions.modifiers}
        if any(scene.wanted[word - 1].upos in small for word in (start, end)):
            barrier += conventions.nouns
        passed = scene.between(start, end)
        barrier = [upos for upos in barrier if upos not in passed]
        window = self._windows[end] = _WINDOWS[len(self._windows)]
        arguments = [self._windows[start], window, self._pattern(end), *[f"[{atoms(barrier)}]"] * bool(barrier)]
        self._conditions.append(f"{'l' if end < start else 'r'}search({', '.join(arguments)})")

    def _pattern(self, word: int) -> str:
        scene, conventions = self._scene, self._scene.conventions
        items = [atoms(scene.kin(word))]
        if word in self._named:
            items = [atoms(scene.classes(word)), f"lemma={atoms(scene.lemmas(word))}"]
            self._needs.append(frozenset([*scene.lemmas(word), scene.forms[word - 1].lower()]))
        is_dependent = any(goal.word == word and goal.head for goal in self._arcs)
        for marker in scene.markers(word) if is_dependent else ():
            self._needs.append(frozenset([marker.lemma, marker.form.lower()]))
            if self._style.trusts_tree:
                items.append(f"has({atoms([marker.deprel or ''])}, [lemma={atoms([marker.lemma])}])")
        bare = [goal for goal in self._arcs if goal.head and self._is_bare(goal.word)]
        if is_dependent and self._is_bare(word) and self._style.trusts_tree and conventions.markers:
            items.append(f"~has({atoms(conventions.markers[:1])})")
        for name in conventions.features if any(word in goal.words for goal in bare) else ():
            values = {tree[word - 1].feats.get(name, "") for tree in [scene.wanted, *scene.others]}
            if len(values) == 1 and (value := values.pop()) and word in self._named:
                items.append(f"{name.lower()}={atoms(value.split(','))}")
        return f"[{' '.join(items)}]"

    def _is_bare(self, word: int) -> bool:
        """Where no function word shows a nominal's role, inflection does."""
        scene = self._scene
        return scene.wanted[word - 1].upos in scene.conventions.nominals and not scene.markers(word)

    def _action(self, goal: ArcGoal) -> str:
        arguments = [self._windows.get(goal.head, "root"), self._windows[goal.word]]
        arguments += [atoms([goal.relation])] if goal.head and goal.relation != ANY else []
        return f"{'forbid' if goal.is_denied else 'require'}({', '.join(arguments)})"

    def _name_parts(self, words: set[int]) -> Iterator[str]:
        scene = self._scene
        markers = {
            marker.id for goal in self._arcs if goal.word in words and goal.head for marker in scene.markers(goal.word)
        }
        for number in sorted(words | markers):
            word = scene.wanted[number - 1]
            yield rule_name(word.lemma) * (number in self._named or number in markers) or word.upos

    def _called(self, word: int) -> str:
        scene = self._scene
        if word in self._named:
            return quoted(scene.wanted[word - 1].lemma)
        return "a nominal" if scene.kin(word) == scene.conventions.nominals else f"any {scene.wanted[word - 1].upos}"

    def _said(self, goal: ArcGoal, rival: int | None) -> str:
        verb = "is not" if goal.is_denied else "is"
        if not goal.head:
            beside = f", {'beside' if goal.is_denied else 'and not'} {self._called(rival)}," if rival else ""
            return f"{self._called(goal.word)}{beside} {verb} the root"
        markers = " and ".join(quoted(marker.lemma) for marker in self._scene.markers(goal.word))
        subject = self._called(goal.word) + f" with {markers}" * bool(markers)
        side = "before" if goal.head < goal.word else "after"
        return f"{subject} {verb} {goal.relation or 'a dependent'} of {self._called(goal.head)} {side} it"
