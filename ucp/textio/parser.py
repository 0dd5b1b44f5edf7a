"""The parser: it takes input through the stages that its grammar declares."""

from __future__ import annotations

import dataclasses
import time
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from formalism.diagnostics import UcpError, did_you_mean
from ucp.engine.chart.options import ORDERS, Beam, ChartOptions, Order
from ucp.engine.grammar import Grammar
from ucp.ground.lines import lines_of
from ucp.ground.manifest import Manifest
from ucp.ground.results import Sentence, Sentences, Statistics

if TYPE_CHECKING:
    from ucp.engine.chart.edges import Edge
    from ucp.ground.scores import Scorer, Scores
    from ucp.stages.casedependency import CaseDependency
    from ucp.stages.cuparse import Stages
    from ucp.stages.missions import Missions
    from ucp.stages.spanning.parser import SpanningParser
    from ucp.stages.text import Reader
    from ucp.textio.inputs.lattice import Lattice

INPUTS = ("text", "lines", "conllu", "lattice")
STAGES = ("words", "phrases", "ld", "dtc", "cca")
_BATCH_WORDS = 8_000
_NEAR_END = 600
"""This close to the end of what has arrived, in characters, the next sentence may have to be waited for."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The keyword arguments of `ucp.load`; docs/python.md describes them."""

    dictionaries: Collection[str | Path] = ()
    without: Collection[str] = ()
    rules_only: bool = False
    agenda: Order = "depth"
    seed: int = 0
    best: int = 0
    beam: Beam | None = None
    scorer: Scorer | None = None
    edge_scorer: Callable[[Edge], float] | None = None
    statistics: bool = False
    keep_alternatives: bool = False
    networks: bool = True
    readings: bool = False


class Parser:
    """Made by `ucp.load`. It keeps caches, so it is for one thread at a time."""

    def __init__(self, manifest: Manifest, settings: Settings) -> None:
        for name in ("dictionaries", "without"):
            if isinstance(getattr(settings, name), str | Path):
                raise UcpError(f"'{name}' takes a list, also for one item")
        if settings.agenda not in ORDERS:
            raise UcpError(f"unknown agenda order '{settings.agenda}': choose one of {', '.join(ORDERS)}")
        self.manifest = manifest
        self.settings = settings
        self.grammar = Grammar(manifest, settings.dictionaries, settings.without)
        beam = None if settings.rules_only else settings.beam or _declared_beam(manifest)
        scorer = None if settings.rules_only else settings.edge_scorer
        self.options = ChartOptions(settings.agenda, settings.seed, beam, scorer)
        self._clock: Callable[[], float] = time.process_time if settings.statistics else float  # a system call
        self.stages: Stages | None = None
        self.case_dependency: CaseDependency | None = None
        self.missions: Missions | None = None
        if any(stage in manifest for stage in ("ld", "dtc", "cca")):
            from ucp.stages.cuparse import Stages

            self.stages = Stages(manifest, without=settings.without)
        if "case-dependency" in manifest:
            from ucp.stages.casedependency import CaseDependency

            self.case_dependency = CaseDependency(manifest, without=settings.without)
        if "missions" in manifest:
            from ucp.stages.missions import Missions

            self.missions = Missions(self.grammar, without=settings.without)
        self._later_stages = [stage for stage in (self.stages, self.case_dependency, self.missions) if stage]
        self.hands_words_on = bool(self._later_stages or "text" in manifest or "phrases" in manifest)
        """If not, each input is parsed in one chart."""
        if settings.without:
            self._check_without()

    @cached_property
    def reader(self) -> Reader:
        from ucp.stages.text import Reader

        if "words" not in self.manifest:
            raise self.manifest.fault("words", "this grammar has no [words] table, so its chart hands on no words")
        return Reader(self.grammar, self.options)

    @cached_property
    def spanning(self) -> SpanningParser:
        from ucp.stages.spanning.parser import SpanningParser

        return SpanningParser(self.grammar, self.options, self.settings.best)

    @cached_property
    def scorer(self) -> Scorer | None:
        if self.settings.rules_only:
            return None
        if self.settings.scorer or "ranking" not in self.manifest:
            return self.settings.scorer
        from ucp.stages.ranking import load_scorer

        return load_scorer(self.manifest)

    @property
    def rule_names(self) -> list[str]:
        later = [name for stage in self._later_stages for name in stage.rule_names]
        return [*self.grammar.rules, *later]

    def parse(self, text: str, *, input: str = "text", stop_after: str | None = None) -> list[Sentence]:
        """The sentences of a text. `input` and `stop_after` are as on the command line."""
        return Sentences(self.stream([text], input=input, stop_after=stop_after))

    def parse_lattice(self, lattice: Lattice, *, stop_after: str | None = None) -> Sentence:
        check_choices("lattice", stop_after)
        return self.complete(
            list(self._timed([lattice], lambda each: self._from_lattice(each, stop_after))), stop_after
        )[0]

    def stream(
        self, pieces: Iterable[str], *, input: str = "text", stop_after: str | None = None, name: str = "<input>"
    ) -> Iterator[Sentence]:
        """Parse text as it arrives: `pieces` may be an open file. `name` is for error messages."""
        check_choices(input, stop_after)
        arrived = 0

        def counted() -> Iterator[str]:
            nonlocal arrived
            for piece in [pieces] if isinstance(pieces, str) else pieces:
                arrived += len(piece)
                yield piece

        # The scorer is much faster on many sentences at once, but none may wait for input that is slow to come.
        batch: list[Sentence] = []
        words = 0
        try:
            for sentence in self.read(counted(), input, stop_after, name):
                batch.append(sentence)
                words += len(sentence.segments or ()) or _BATCH_WORDS
                near_end = input in ("text", "lines") and arrived - sentence.start - len(sentence.text) < _NEAR_END
                if words >= _BATCH_WORDS or near_end:
                    ready, batch, words = batch, [], 0
                    yield from self.complete(ready, stop_after)
        except UcpError:
            yield from self.complete(batch, stop_after)  # what came before the fault is not lost
            raise
        yield from self.complete(batch, stop_after)

    def read(
        self, pieces: Iterable[str], input: str, stop_after: str | None, name: str, start: int = 0
    ) -> Iterator[Sentence]:
        """The sentences after the first stage. `start` is the offset of the first."""
        has_words = self._has_words(stop_after)
        if input == "lattice":
            from ucp.textio.inputs.lattice import read_lattices

            return self._timed(read_lattices(pieces, name), lambda lattice: self._from_lattice(lattice, stop_after))
        if input == "conllu":
            return self.timed(self._from_conllu(pieces, name, has_words, start))
        if input == "text" and "text" in self.manifest:
            return self.timed(self.reader.read(pieces, start))
        lines = (line.stripped() for line in lines_of(pieces))
        if has_words:
            return self._timed(
                (line for line in lines if line.text), lambda line: self.reader.line(line.text, start + line.start)
            )
        return self._timed(lines, lambda line: self.spanning.parse(line.text, start + line.start))

    def timed(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """Sentences from the reader, with their statistics if those are wanted."""
        return self._timed(sentences, _same)

    def complete(self, sentences: list[Sentence], stop_after: str | None = None) -> list[Sentence]:
        """Run the stages after the first on sentences that have their segments."""
        wanted = STAGES[: STAGES.index(stop_after or STAGES[-1]) + 1]
        going = [sentence for sentence in sentences if sentence.segments and sentence.status in ("ok", "partial")]
        if self.settings.readings and "words" in self.manifest:
            parsed_whole = [each for each in sentences if each.count and not (each.segments or each.words)]
            self._each("words", parsed_whole, self._add_readings)
        if "phrases" in wanted and "phrases" in self.manifest:
            self._each("phrases", going, self.reader.find_phrases)
        if self.stages and "ld" in wanted and going:
            self._run_cuparse(self.stages, going, wanted)
        if self.case_dependency and "dtc" in wanted:
            self._each("case-dependency", going, self.case_dependency.build_trees)
        if self.missions and "dtc" in wanted:
            self._each("missions", going, self.missions.build_trees)
        return sentences

    def _add_readings(self, sentence: Sentence) -> None:
        forms = sentence.given.forms if sentence.given else sentence.text.split()
        sentence.segments = self.reader.tokens(forms, None, sentence.start).segments

    def _run_cuparse(self, stages: Stages, sentences: list[Sentence], wanted: tuple[str, ...]) -> None:
        scorer = self.scorer
        self._each("ld", sentences, lambda sentence: stages.disambiguate(sentence, ranked=scorer is not None))
        if "dtc" not in wanted or "dtc" not in self.manifest:
            return
        scores: dict[int, Scores] = {}
        if scorer:
            self._each("draft", sentences, stages.draft)
            began = time.process_time()
            words = [sentence.segments or [] for sentence in sentences]
            scores = dict(zip(map(id, sentences), scorer.score(words), strict=True))
            for sentence in sentences:
                _charge(sentence, "scorer", (time.process_time() - began) / len(sentences))
        keep = self.settings.keep_alternatives
        self._each("dtc", sentences, lambda each: stages.build_trees(each, scores.pop(id(each), None), keep))
        if "cca" in wanted and "cca" in self.manifest:
            if not self.settings.networks:  # the cases still choose between several trees
                sentences = [sentence for sentence in sentences if len(sentence.trees or ()) > 1]
            self._each("cca", sentences, stages.assign_cases)

    def _has_words(self, stop_after: str | None) -> bool:
        return self.hands_words_on or (stop_after == "words" and "words" in self.manifest)

    def _from_lattice(self, lattice: Lattice, stop_after: str | None) -> Sentence:
        from ucp.stages.text.words.lattice_path import best_sentence

        return (
            best_sentence(lattice, self.reader) if self._has_words(stop_after) else self.spanning.parse_lattice(lattice)
        )

    def _from_conllu(self, pieces: Iterable[str], name: str, has_words: bool, start: int) -> Iterator[Sentence]:
        from ucp.textio.treebank import read_sentences

        for given in read_sentences((line.text for line in lines_of(pieces)), name):
            if has_words:
                sentence = self.reader.tokens(given.forms, given.spaces_after, start)
            else:
                sentence = self.spanning.parse(" ".join(given.forms), start)
            sentence.given, sentence.starts_paragraph = given, given.starts_paragraph
            start += len(sentence.text) + 1
            yield sentence

    def _timed(self, items: Iterable[Any], analyse: Callable[[Any], Sentence]) -> Iterator[Sentence]:
        began, edges, tasks = self._clock(), self.grammar.edges_made, self.grammar.tasks_run
        for item in items:
            sentence = analyse(item)
            if self.settings.statistics:
                sentence.statistics = Statistics(self.manifest.grammar_name, self.manifest.text("version", ""))
                self._account(sentence, "words" if sentence.segments else "chart", began, edges, tasks)
            yield sentence
            began, edges, tasks = self._clock(), self.grammar.edges_made, self.grammar.tasks_run

    def _each(self, stage: str, sentences: list[Sentence], work: Callable[[Sentence], object]) -> None:
        for sentence in sentences:
            if sentence.status == "edge-limit":
                continue
            before = self._clock(), self.grammar.edges_made, self.grammar.tasks_run
            try:
                work(sentence)
            except (RecursionError, MemoryError):  # one sentence must not stop a corpus
                sentence.status, sentence.words, sentence.trees, sentence.network = "edge-limit", None, None, None
                sentence.warnings.append(f"the stage '{stage}' ran out of memory or nested too deeply")
            if sentence.statistics is not None:
                self._account(sentence, stage, *before)

    def _account(self, sentence: Sentence, stage: str, began: float, edges: int, tasks: int) -> None:
        assert sentence.statistics is not None
        _charge(sentence, stage, time.process_time() - began)
        sentence.statistics.edges += self.grammar.edges_made - edges
        sentence.statistics.tasks += self.grammar.tasks_run - tasks

    def _check_without(self) -> None:
        known = {name.lower() for name in self.rule_names}
        for name in self.settings.without:
            if name.lower() not in known:
                raise UcpError(
                    f"there is no rule '{name}' to leave out. {did_you_mean(name, self.rule_names)}".rstrip()
                )


def _declared_beam(manifest: Manifest) -> Beam | None:
    table = manifest.section("beam", [field.name for field in dataclasses.fields(Beam)])
    if table is None:
        return None
    widenings = int(min(max(0.0, table.number("widenings", Beam.widenings)), 64))
    return Beam(table.count("count", Beam.count), table.number("width", Beam.width), widenings)


def _charge(sentence: Sentence, stage: str, seconds: float) -> None:
    if sentence.statistics is not None:
        sentence.statistics.seconds[stage] = seconds


def check_choices(input: str, stop_after: str | None) -> None:
    for value, choices, what in (input, INPUTS, "kind of input"), (stop_after or STAGES[-1], STAGES, "stage"):
        if value not in choices:
            raise UcpError(f"unknown {what} '{value}': choose one of {', '.join(choices)}")


def _same(sentence: Sentence) -> Sentence:
    return sentence
