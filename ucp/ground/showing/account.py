"""A stage's account of one sentence: why its result is as it is, and why not otherwise."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

from formalism.diagnostics import UcpError
from ucp.ground.results import Sentence
from ucp.ground.showing.arcs import Arcs
from ucp.ground.showing.attempts import Attempt
from ucp.ground.showing.page import Cell, Page
from ucp.ground.showing.sources import Sources
from ucp.ground.showing.steps import Pass, Step


@dataclass(frozen=True)
class Record:
    """What one stage did to a sentence, which has since been through all the stages."""

    sentence: Sentence
    sources: Sources
    passes: Sequence[Pass]
    steps: Sequence[Step]
    rerun: Callable[[], Iterator[Step]]
    """Gives its steps again, and with them those that fail."""
    unknown: Collection[int] = ()
    """The words that the first stage did not know."""


class Account:
    """Words are given by their ids, and none means the whole sentence. This one lists the stage's steps."""

    unknown: Sequence[int] = ()
    """Of a first stage: the words that no article gave."""

    def __init__(self, record: Record) -> None:
        self.record = record
        self.sentence, self.sources = record.sentence, record.sources
        self.segments = record.sentence.segments or []

    @property
    def unknown_words(self) -> list[str]:
        return list(dict.fromkeys(self.segments[word - 1].form for word in self.unknown))

    def show(self, page: Page, words: Collection[int]) -> None:
        """The cause of each thing that the stage decided."""
        for each in self.record.passes:
            steps = [step for step in self.record.steps if step.stage == each.name]
            places = (self.sources.place(min(step.places, default=None)) for step in steps)
            rows: list[list[Cell]] = [[step.summary(), (at, "dim")] for step, at in zip(steps, places, strict=True)]
            page.section(each.name.capitalize(), rows)

    def show_afterword(self, page: Page) -> None:
        """What concerns the sentence as a whole, and comes after all the stages' causes."""

    def show_rivals(self, page: Page, rule: str | None, words: Collection[int]) -> None:
        """What this rule offered, or any rule offered these words, and what won instead."""

    def show_boundary(self, page: Page, word: int) -> None:
        """Of a first stage: why the sentence does or does not end after a word."""
        raise UcpError("this grammar has no sentence rule: each line is a sentence")

    def failures(self, words: Collection[int]) -> Iterable[Attempt]:
        """Most attempts fail in any parse. These are the ones that bear on something that went wrong."""
        return ()

    def attempts(self, rule: str | None, words: Collection[int]) -> Iterable[Attempt]:
        """The failed attempts of a rule, those on all of some words, or both. The rule's name is in lower case."""
        return ()

    def touching(self, attempts: Iterable[Attempt], words: Collection[int]) -> list[Attempt]:
        wanted = words or range(1, len(self.segments) + 1)
        return [attempt for attempt in attempts if any(map(attempt.touches, wanted))]


class TreeAccount(Account):
    """For a stage that builds a tree and its cases."""

    def __init__(self, record: Record) -> None:
        super().__init__(record)
        self.arcs = Arcs(record.sentence, record.sources)

    def show(self, page: Page, words: Collection[int]) -> None:
        self.arcs.show_tree(page, words)
        self.arcs.show_cases(page, words)

    def show_rivals(self, page: Page, rule: str | None, words: Collection[int]) -> None:
        self.arcs.show_rivals(page, rule, words)
