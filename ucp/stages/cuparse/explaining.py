"""What stopped the rules of a stage of windows."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from ucp.ground.results import FALLBACK, Origin, Sentence
from ucp.ground.showing.account import Account, Record
from ucp.ground.showing.attempts import Attempt, furthest
from ucp.ground.showing.page import Page
from ucp.ground.showing.steps import Step
from ucp.stages.cuparse.stepping import WindowStep

_SHOWN_FOR_EACH_WORD = 2


class WindowAccount(Account):
    def __init__(self, record: Record, rule_names: Collection[str]) -> None:
        super().__init__(record)
        self._rule_names = rule_names

    def show(self, page: Page, words: Collection[int]) -> None:
        """Its steps are too many to list."""

    def attempts(self, rule: str | None, words: Collection[int]) -> list[Attempt]:
        if rule is None:
            return self._nearest_misses(words)
        is_own = rule in map(str.lower, self._rule_names)
        return self._wanted(lambda step: rule in step.rules and set(words) <= set(step.words)) if is_own else []

    def _nearest_misses(self, words: Collection[int]) -> list[Attempt]:
        """For each word, the rule that came nearest to attaching it: to another of the words, if there are several.

        Where a rule did offer such an arc, nothing was missed, and the ranking is the answer.
        """
        tree = self.sentence.words or []
        heads = {(word.id, head) for word in tree for head in [word.head, *(lost.head for lost in word.alternatives)]}
        if len(words) > 1 and any(word in words and head in words for word, head in heads):
            return []
        nearest: dict[int, tuple[tuple[int, int], WindowStep]] = {}
        for step in self.record.rerun() if tree else ():
            failure = step.tried.failure if isinstance(step, WindowStep) and step.attaches else None
            if failure and failure.is_meant and isinstance(step, WindowStep) and (word := step.subject or 0) in words:
                is_about = (
                    len(words) == 1 or failure.head in words or (failure.head is None and set(words) <= set(step.words))
                )
                nearness = -failure.left, failure.passed
                if is_about and failure.passed and (word not in nearest or nearness > nearest[word][0]):
                    nearest[word] = nearness, step
        return window_attempts([step for _, step in nearest.values()], [each.form for each in self.segments], bool)

    def loose_ends(self, loose: Iterable[int], words: Collection[int], must_attach: bool) -> Iterator[Attempt]:
        """The best attempts on each known word of those that the stage did nothing with."""
        loose = [word for word in loose if word in words or not words]
        loose = [word for word in loose if any(reading.origins for reading in self.segments[word - 1].all_readings)]
        attempts = self._wanted(lambda step: step.subject in loose and step.attaches >= must_attach) if loose else []
        for word in loose:
            own = (each for each in attempts if each.span[1] == word and each.got_started and each.stop.is_apt)
            yield from furthest(own, _SHOWN_FOR_EACH_WORD)

    def _wanted(self, wants: Callable[[WindowStep], bool]) -> list[Attempt]:
        return window_attempts(self.record.rerun(), [segment.form for segment in self.segments], wants)


def unattached(sentence: Sentence) -> list[int]:
    """The words that no rule attached. With them comes the root, which may be the one that should have been."""
    words = sentence.words or []
    loose = [word.id for word in words if word.rule == FALLBACK and word.head]
    return loose and [*loose, *(word.id for word in words if not word.head)]


def window_attempts(steps: Iterable[Step], forms: Sequence[str], wants: Callable[[WindowStep], bool]) -> list[Attempt]:
    """For each rule and word, the wanted failure that got furthest, unless the rule fired there at another time."""
    best: dict[tuple[Origin, int | None], tuple[int, WindowStep]] = {}
    fired = set()
    for step in steps:
        if isinstance(step, WindowStep) and wants(step):
            key, failure = (step.tried.rule, step.subject), step.tried.failure
            if failure is None:
                fired.add(key)
            elif failure.passed >= best.get(key, (0,))[0]:  # the last of equals saw most of the tree
                best[key] = failure.passed, step
    attempts = []
    for key, (_, step) in best.items():
        if key not in fired and (stop := step.stop) and (word := step.subject):
            text = " ".join(forms[each - 1] for each in step.words)
            attempts.append(Attempt(step.stage, step.tried.rule.name, text, stop, (word - 1, word), step.rules))
    return attempts
