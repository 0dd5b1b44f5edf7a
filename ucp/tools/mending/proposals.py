"""From a plan to the edits that carry it out, narrowest first. Each is verified by parsing."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from ucp.ground.results import Sentence, Word
from ucp.tools.diffing import Difference
from ucp.tools.mending.arc_rules import Scene, Style, arc_rules, rule_beside
from ucp.tools.mending.articles import declaration
from ucp.tools.mending.bench import Bench, Outcome, all_hold, trees_of
from ucp.tools.mending.conventions import Conventions
from ucp.tools.mending.edits import Edit, Rule
from ucp.tools.mending.goals import ArcGoal, Goal, ReadingGoal
from ucp.tools.mending.planning import Plan, Planner
from ucp.tools.mending.reading_rules import Context, reading_rule

_MOST_ESCAPES = 3


@dataclass
class Proposal:
    """An edit under which the facts hold in both modes."""

    edit: Edit = field(repr=False)
    outcome: Outcome = field(repr=False)
    changed: list[Difference] | None = None
    """The other sentences that it changes, if there was a corpus."""

    @property
    def text(self) -> str:
        """Its articles and links."""
        return "\n\n".join([*self.edit.articles, *self.edit.links().values()])

    @property
    def sentence(self) -> Sentence:
        """The mended parse, in the default mode."""
        return next(iter(self.outcome.values()))


class Proposer:
    """`base` is what every edit has: the articles for missing readings, and the mends that it replaces."""

    def __init__(self, bench: Bench, base: Edit, goals: Sequence[Goal], conventions: Conventions) -> None:
        self._bench, self._base, self._goals, self._conventions = bench, base, goals, conventions
        self._words = bench.read(base.sentence, base)[0]
        self._forms = [" ".join(segment.form.split()) for segment in self._words.segments or ()]
        self._taken = set(bench.parser.rule_names)
        self._escapes: list[list[Word]] = []
        (self.before,) = bench.parse([self._words], base)
        self.planner = Planner(self._words, self.before, self._probe, conventions)
        self.plan = self._planned()

    def proposals(self) -> Iterator[Proposal]:
        if not self.plan.goals:
            yield Proposal(self._base, self.before)
            return
        passable: list[Proposal] = []
        for plan, style in self._ways():
            narrowest = self._narrowest(plan, style)
            if narrowest and self._is_as_planned(narrowest):
                self.plan = plan
                yield from self._from(narrowest, style)
                return
            passable += filter(None, [narrowest])
        yield from sorted(passable, key=lambda each: self.planner.cost(each.outcome))[:1]

    def _narrowest(self, plan: Plan, style: Style) -> Proposal | None:
        """The parser may escape a rule by other readings or another root. The rule is then widened to meet those."""
        self._escapes, edit = [], None
        for _ in range(_MOST_ESCAPES + 1):
            last, edit = edit, self._with_rules(plan, style, "both" if style.has_neighbours else "words")
            outcome = None if edit == last else self._outcome(edit)
            if outcome is None:
                break
            if all_hold(self._goals, outcome):
                return Proposal(edit, outcome)
            self._escapes += [tree for tree in trees_of(outcome) if not all(goal.holds(tree) for goal in self._goals)]
        return None

    def _planned(self) -> Plan:
        """A goal that holds needs a rule only if the others would undo it."""
        failing = [goal for goal in self._goals if not all_hold([goal], self.before)]
        if not failing:
            return Plan((), (), self.before, self.planner.cost(self.before))
        plan = self.planner.plan(failing)
        undone = [goal for goal in self._goals if goal not in failing and not all_hold([goal], plan.outcome)]
        return self.planner.plan([*failing, *undone]) if undone else plan

    def _probe(self, goals: Sequence[Goal]) -> Outcome:
        bans = [goal for goal in goals if isinstance(goal, ArcGoal) and goal.is_denied]
        rules = [rule for ban in bans for rule in arc_rules([ban], [], self._scene_of_bans(bans), Style((), False))]
        return self._bench.probe(self._words, goals, self._base.with_rules(rules, self._taken))

    def _scene_of_bans(self, bans: Sequence[Goal]) -> Scene:
        """What is forbidden is described as it stands in the wrong tree."""
        trees = trees_of(self.before)
        return Scene(self._forms, min(trees, key=lambda tree: bans[0].holds(tree)), trees, self._conventions)

    def _scene(self, plan: Plan) -> Scene:
        """The rules of DTC meet the words as the rules of LD leave them."""
        readings = _of_readings(plan)
        met = self._bench.probe(self._words, readings, self._base) if readings else self.before
        wanted = min(plan.outcome.items(), key=lambda item: self.planner.cost(dict([item])))[1]
        return Scene(
            self._forms,
            wanted.words or [],
            [*trees_of(met), *trees_of(plan.outcome), *self._escapes],
            self._conventions,
        )

    def _ways(self) -> Iterator[tuple[Plan, Style]]:
        """The plainest rules first."""
        plans = [self.plan]
        if pins := tuple(self.planner.pins(self.plan, only_changed=False)):
            plans.append(self.plan._replace(companions=(*self.plan.companions, *pins)))
        for has_neighbours in (False, True):
            yield from ((plan, Style((), trusts, has_neighbours)) for plan in plans for trusts in (True, False))

    def _from(self, narrowest: Proposal, style: Style) -> Iterator[Proposal]:
        """At each breadth an article comes before a rule."""
        plan, scene = self.plan, self._scene(self.plan)
        arcs = [goal for goal in plan.goals if isinstance(goal, ArcGoal)]
        edits = [(0, narrowest.edit)]
        for free in self._generalisations(arcs, scene):
            edits.append((len(free), self._with_rules(plan, style._replace(free=free), "words")))
        if not arcs:
            edits += [(1, self._with_rules(plan, style, "classes")), (2, self._with_rules(plan, style, "none"))]
        declared = [next(declaration(goal, scene, self._base.sentence), None) for goal in plan.goals]
        if all(declared):
            articles = tuple(each[0] for each in declared if each)
            breadth = max(2 if 0 in each[1] else len(each[1]) for each in declared if each)
            edits.insert(0, (breadth, self._base._replace(articles=(*self._base.articles, *articles))))
        for edit in dict.fromkeys(edit for _, edit in sorted(edits, key=lambda each: each[0])):
            proposal = narrowest if edit is narrowest.edit else self._verified(edit)
            if proposal and self._is_as_planned(proposal):
                yield proposal

    def _generalisations(self, arcs: Sequence[ArcGoal], scene: Scene) -> Iterator[Collection[int]]:
        """A function word never stands for its class, and some word must be left to know the construction by."""
        fixed = {goal.word for goal in _of_readings(self.plan)}
        fixed |= {word.id for word in scene.wanted if word.upos in self._conventions.function_words}
        heads = {goal.head for goal in arcs} - {0}
        dependents = {goal.word for goal in arcs} - heads
        is_marked = all(scene.markers(goal.word) for goal in arcs)
        is_modifier = all(scene.wanted[goal.word - 1].upos in self._conventions.modifiers for goal in arcs)
        choices = (
            [dependents, *[heads] * (is_marked or is_modifier), *[dependents | heads] * is_marked] if heads else []
        )
        yield from (free - fixed for free in choices if free - fixed)

    def _with_rules(self, plan: Plan, style: Style, context: Context) -> Edit:
        scene = self._scene(plan)
        rules = [self._reading_rule(goal, plan, scene, context) for goal in _of_readings(plan)]
        arcs, extra = ([goal for goal in each if isinstance(goal, ArcGoal)] for each in (plan.goals, plan.companions))
        required, bans = ([goal for goal in arcs if goal.is_denied == denied] for denied in (False, True))
        style, extra = style._replace(widened=extra), [goal for goal in extra if not goal.is_denied]
        rules += arc_rules(required, extra, scene, style)
        if bans:
            rules += arc_rules(bans, [] if required else extra, self._scene_of_bans(bans), style)
        for goal in () if arcs else extra:
            rules.append(rule_beside(_nearest(plan.goals, goal.word).word, goal, scene, style))
        return self._base.with_rules(rules, self._taken)

    def _reading_rule(self, goal: ReadingGoal, plan: Plan, scene: Scene, context: Context) -> Rule:
        is_companion = goal in plan.companions
        related = [each for each in plan.goals if goal.word in each.words]
        related = related or [_nearest(plan.goals, goal.word)]
        stated = sorted({word for each in related for word in each.words} - {goal.word})
        if is_companion:
            # The words of the construction alone do not tell one form of a word from another.
            is_inflection = all(goal._replace(feats=()).holds(tree) for tree in trees_of(self.before))
            context = "both" if is_inflection or context == "both" else "words"
        elif context != "both" and context != "none" and self._is_content_word(goal.word):
            # A choice between the lemmas of one class cannot harm the tree.
            classes = {reading.upos for reading in (self._words.segments or [])[goal.word - 1].readings}
            context = "clause" if len(classes) == 1 else "either"
        return reading_rule(goal, scene, context, stated, is_companion and bool(stated))

    def _is_content_word(self, word: int) -> bool:
        """Such a form is rare enough for the classes beside it to tell its construction."""
        conventions, readings = self._conventions, (self._words.segments or [])[word - 1].readings
        closed = {*conventions.function_words, *conventions.pronouns}
        return closed.isdisjoint(reading.upos for reading in readings)

    def _verified(self, edit: Edit) -> Proposal | None:
        outcome = self._outcome(edit)
        return Proposal(edit, outcome) if outcome and all_hold(self._goals, outcome) else None

    def _outcome(self, edit: Edit) -> Outcome | None:
        """None if its articles give other tokens."""
        words = self._words if edit.articles == self._base.articles else self._bench.read(edit.sentence, edit)[0]
        return self._bench.parse([words], edit)[0] if len(words.segments or ()) == len(self._forms) else None

    def _is_as_planned(self, proposal: Proposal) -> bool:
        """Whether the rest of the tree is as sound as the plan's."""
        companions = self.plan.companions if proposal.edit.rules else ()
        is_sound = self.planner.cost(proposal.outcome) <= self.planner.cost(self.plan.outcome)
        return is_sound and all_hold(companions, proposal.outcome)


def _of_readings(plan: Plan) -> list[ReadingGoal]:
    return [goal for goal in (*plan.goals, *plan.companions) if isinstance(goal, ReadingGoal)]


def _nearest(goals: Sequence[Goal], word: int) -> Goal:
    return min(goals, key=lambda goal: min(abs(other - word) for other in goal.words))
