"""From a grammar's folder and a treebank to new weights in its files."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from formalism.diagnostics import InputError, UcpError
from ucp.ground.annotation import TreebankSentence
from ucp.ground.files import replacing
from ucp.ground.manifest import bundled_grammars
from ucp.ground.results import Segment
from ucp.stages.cuparse.compiler.parts import WindowProgram
from ucp.stages.cuparse.compiler.strengths import Weight
from ucp.textio.parser import Parser, load
from ucp.tools.editing.saving import encoded_like_file
from ucp.tools.weighing.at_once import Steps, has_no_turns
from ucp.tools.weighing.observing import Observer
from ucp.tools.weighing.rewriting import is_written, with_weights

_STIFFNESS = 2.0
_LEAST_GUESS = 0.5
"""A weight in LD keeps its sign, since the later rules build on what it decided."""
Annotated = tuple[list[Segment], TreebankSentence]


def fit_weights(
    folder: str | Path, treebank: Sequence[TreebankSentence], rounds: int = 2,
    report: Callable[[str], object] = lambda _: None,
) -> list[Path]:  # fmt: skip
    """Rewrite the weights in the folder's own LD and DTC rules. Gives the files that changed."""
    if folder in bundled_grammars():
        raise UcpError(f"'{folder}' is installed, and is never written to: name a folder of your own")
    parser = load(folder, rules_only=True)
    stages = parser.stages
    if stages is None or not stages.dtc.weighted:
        raise UcpError("weights are fitted only in a grammar of format 2 with a [dtc] table")
    of_readings, of_arcs = (free_weights(parser, stages.program(stage)) for stage in ("ld", "dtc"))
    if not of_readings and not of_arcs:
        raise UcpError(f"{folder}: its rules have no weights. Write one after a rule's name: {{ subject +0.0: … }}")
    sentences = with_readings(parser, treebank)
    if not sentences:
        raise InputError("there is no sentence to fit the weights to")
    fit_readings(of_readings, sentences)
    observer = Observer({weight.position: number for number, weight in enumerate(of_arcs)})
    prior = np.array([weight.value for weight in of_arcs])
    program = stages.program("dtc")
    steps = Steps(observer) if has_no_turns(program) else None
    for number in range(rounds if of_arcs else 0):
        observer.words = observer.right_words = 0
        for segments, gold in sentences:
            (steps.add if steps else observer.arcs)(program, segments, gold.words)
        report(f"round {number + 1} of {rounds}: the rules got {observer.right_words / observer.words:.1%} of the arcs")
        values = np.array([weight.value for weight in of_arcs])
        if steps:
            values = steps.fitted(values, prior)
        elif observer.contests.stakes:
            values = observer.contests.fitted(values, prior, _STIFFNESS)
        for weight, value in zip(of_arcs, values, strict=True):
            weight.value = float(value)
    fit_precisions(of_arcs, observer)
    return write_weights(parser, [*of_readings, *of_arcs])


def free_weights(parser: Parser, program: WindowProgram) -> list[Weight]:
    """Those that stand as numbers in the grammar's own folder, and choose among readings or arcs."""
    sources, folder = parser.setup.sources, parser.manifest.folder
    return [
        weight
        for position, weight in program.compiler.weights.items()
        if Path(position.file).is_relative_to(folder) and is_written(sources.source(position.file), position)
    ]


def with_readings(parser: Parser, treebank: Sequence[TreebankSentence]) -> list[Annotated]:
    parsed = parser.complete([parser.reader.tokens(gold.forms, gold.spaces_after) for gold in treebank], "ld")
    pairs = zip(parsed, treebank, strict=True)
    return [(sentence.segments, gold) for sentence, gold in pairs if sentence.segments and sentence.status == "ok"]


def fit_readings(weights: list[Weight], sentences: Sequence[Annotated]) -> None:
    observer = Observer({weight.position: number for number, weight in enumerate(weights)})
    for segments, gold in sentences:
        observer.readings(segments, gold.words)
    if weights and observer.contests.stakes:
        start = np.array([weight.value for weight in weights])
        for weight, value in zip(weights, observer.contests.fitted(start, start, _STIFFNESS), strict=True):
            sign = math.copysign(1, weight.value)
            weight.value = sign * max(sign * float(value), min(abs(weight.value), _LEAST_GUESS) or _LEAST_GUESS)


def fit_precisions(weights: list[Weight], observer: Observer) -> None:
    """Outside a ranked group a weight chooses nothing, but tells how often its rule is right."""
    by_place = {weight.position: weight for weight in weights}
    contested = set(observer.contests.weights)
    idle = {weight.position for number, weight in enumerate(weights) if number not in contested}
    for origin, count in observer.tried.items():
        if origin.position in idle:
            right = observer.right[origin]
            by_place[origin.position].value = math.log((right + 3) / (count - right + 1))


def write_weights(parser: Parser, weights: Sequence[Weight]) -> list[Path]:
    contents = {}
    for file in sorted({weight.position.file for weight in weights}):
        source = parser.setup.sources.source(file)
        text = with_weights(source, {each.position: each.value for each in weights if each.position.file == file})
        if text != source.text:
            contents[Path(file)] = encoded_like_file(Path(file), text)
    for path, content in contents.items():
        with replacing(path) as stream:
            stream.write(content)
    return list(contents)
