"""The one interface of every stage. Parsing, stepping, explaining, checking and testing use nothing else."""

from __future__ import annotations

import copy
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from formalism.diagnostics import Diagnostic, Position
from formalism.outlines.outliner import Outliner
from formalism.source import Source
from ucp.ground.lattice import Lattice
from ucp.ground.manifest import Section
from ucp.ground.meter import Meter
from ucp.ground.notation import Notation
from ucp.ground.results import Origin, Sentence
from ucp.ground.setup import Setup
from ucp.ground.showing.account import Account, Record
from ucp.ground.showing.steps import Pass, Step

NEVER_USED = "is never used"


class Watch(NamedTuple):
    """How a sentence is stepped through."""

    every_task: bool = False
    """Whether what the indexes would skip as hopeless is tried too, and failures are steps. The result is the same."""
    text: str = ""
    """The text that the sentence is part of."""


class Subject(NamedTuple):
    """A definition that an example can stand above."""

    origin: Origin
    phase: str
    places: frozenset[Position]
    """It takes part if any of these does: a link has the places of its nodes."""
    is_rule: bool = True
    """Whether it is reported if no example exercises it."""
    shows_in_steps: bool = False
    """Whether an example is about its taking part, and not about the sentence's being accepted."""


@dataclass
class Evidence:
    """The definitions behind an example's result."""

    took_part: set[Position] = field(default_factory=set)
    assisted: set[Position] = field(default_factory=set)
    """Those that started other rules, or tested edges."""


class AttributeUse(NamedTuple):
    """The attributes that a stage sets, and those that it reads, each with a place."""

    assigned: Collection[str] = ()
    tested: Mapping[str, Position] = {}


class Amendment(NamedTuple):
    """Requirements and bans to try out in a stage, as if they stood last in its files."""

    added: Source | None = None
    dropped: Collection[str] = ()
    """The names of definitions that hold only such rules."""


class Stage:
    """Made from the manifest's table `name`. A subclass must have `steps`; the rest has defaults."""

    name: str
    phase = "dtc"
    """It runs unless `--stop-after` names an earlier one."""
    file_keys: Sequence[str] = ()
    """The keys of its table that list files."""
    own_files: tuple[str, str] | None = None
    """The key and the pattern under which a new extension lists its files for this stage."""
    notation: Notation | None = None
    """Without one, its rules are edited only in their files."""

    def __init__(self, setup: Setup) -> None:
        self.setup = setup

    @classmethod
    def outliner(cls, table: Section | None) -> Outliner | None:
        """How an editor reads its files, also while they have faults that keep the stage from being made."""
        return None

    def variant(self, setup: Setup, amendment: Amendment | None) -> Stage:
        """The same stage under other settings, without reading it again. Only a stage with strengths is amended."""
        stage = copy.copy(self)
        stage.setup = setup
        return stage

    def takes(self, sentence: Sentence) -> bool:
        return bool(sentence.segments) and sentence.status in ("ok", "partial")

    def steps(self, sentence: Sentence, watch: Watch) -> Iterator[Step]:
        """Change the sentence in place, a step at a time."""
        raise NotImplementedError

    def passes(self, sentence: Sentence, watch: Watch) -> Iterator[Pass]:
        """Each is asked for when the one before it has ended."""
        yield Pass(self.name, self.steps(sentence, watch))

    @property
    def pass_names(self) -> Sequence[str]:
        return [self.name]

    def apply(self, sentence: Sentence) -> None:
        """The same work, unwatched. A stage may spare itself the making of steps."""
        for _ in self.steps(sentence, Watch()):
            pass

    def run(self, sentences: Sequence[Sentence], meter: Meter) -> None:
        """`apply` to a batch of sentences that it takes."""
        meter.each(self.name, sentences, self.apply)

    def explain(self, record: Record) -> Account:
        return Account(record)

    @property
    def origins(self) -> Sequence[Origin]:
        """Its rules."""
        return ()

    @property
    def rule_names(self) -> Collection[str]:
        """What `--without` can name."""
        return list(dict.fromkeys(origin.name for origin in self.origins))

    def files(self) -> list[Source]:
        """Its source files, in which the examples stand."""
        table = self.setup.manifest.section(self.name)
        return [source for key in self.file_keys for source in table.sources(key)] if table else []

    def subjects(self) -> Iterable[Subject]:
        return (Subject(origin, self.phase, frozenset([origin.position])) for origin in self.origins)

    def examine(self, sentence: Sentence, evidence: Evidence, traces_charts: bool) -> None:
        """`apply` to an example, noting what takes part."""
        for step in self.steps(sentence, Watch()):
            evidence.took_part.update(step.places)

    def check(self) -> Iterable[Diagnostic]:
        """Its faults, beyond those that making it raises."""
        return ()

    def attributes(self) -> AttributeUse:
        return AttributeUse()

    def idle(self, origins: Iterable[Origin]) -> Iterator[Diagnostic]:
        """The faults of these rules' never being used."""
        for name, position in origins:
            yield self.setup.sources.source(position.file).diagnostic(position, f"'{name}' {NEVER_USED}")


class FirstStage(Stage):
    """The stage that makes sentences of the input. Every `start` is an offset in the input."""

    phase = "words"
    hands_words_on: bool
    """Whether its sentences have segments, for later stages."""
    choose: Callable[[Sentence], Sentence] | None = None
    """Set by the pipeline: a sentence as it is cut once the later stages have had their say."""

    def from_text(self, pieces: Iterable[str], start: int) -> Iterator[Sentence]:
        return self.from_lines(pieces, start)

    def from_lines(self, pieces: Iterable[str], start: int) -> Iterator[Sentence]:
        raise NotImplementedError

    def from_tokens(self, forms: Sequence[str], spaces_after: Sequence[str], start: int) -> Sentence:
        raise NotImplementedError

    def from_lattice(self, lattice: Lattice) -> Sentence:
        raise NotImplementedError

    def unparsed(self, text: str) -> list[Sentence]:
        """The sentences of a text as they are before their first step."""
        sentences = self.from_text([text], 0)
        return list(map(self.choose, sentences) if self.choose else sentences)

    def examined(self, text: str, evidence: Evidence, traces_charts: bool) -> list[Sentence]:
        """The sentences of an example, with a note of what takes part in making them."""
        raise NotImplementedError

    def run(self, sentences: Sequence[Sentence], meter: Meter) -> None:
        """Its work was done in making them."""

    def examine(self, sentence: Sentence, evidence: Evidence, traces_charts: bool) -> None:
        """So was this."""
