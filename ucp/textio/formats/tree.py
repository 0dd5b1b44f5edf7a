"""The default output, for reading in a terminal: what the last stage that ran has found."""

from __future__ import annotations

from collections.abc import Iterator

from ucp.ground.results import FALLBACK, CaseArc, Segment, Sentence, Word
from ucp.ground.showing.case_nodes import labelled
from ucp.ground.showing.readings import describe
from ucp.ground.showing.terminal import columns, harmless, padded, styled, wrapped
from ucp.ground.structures import from_json
from ucp.ground.structures.frozen import as_text
from ucp.textio.formats.context import Context
from ucp.textio.formats.doubts import is_doubtful, relaxed_rules

_DEEPEST = 9
"""Levels of indentation. Deeper words show their depth as a number."""


def render(sentence: Sentence, context: Context) -> str:
    if not sentence.text and not sentence.count:
        return ""
    if sentence.parses and sentence.parses[0].tree is not None:
        # Nothing but the trees, one a line, so that other programs can read them; and what was asked for.
        return "\n".join(
            [*(harmless(parse.tree or "") for parse in sentence.parses), *_statistics(sentence, context), "\n"]
        )
    return "\n".join(_lines(sentence, context)) + "\n\n"


def _lines(sentence: Sentence, context: Context) -> Iterator[str]:
    colour = context.colour
    if sentence.starts_record:
        yield styled(harmless(f"record {sentence.record}"), "dim", colour)
    yield from (styled(line, "bold", colour) for line in wrapped(harmless(sentence.text), context.width))
    if sentence.status != "ok":
        yield styled(
            harmless("; ".join([f"[{sentence.status}]", *sentence.warnings]).replace("];", "]", 1)), "yellow", colour
        )
    if sentence.is_lone_word and sentence.words:
        yield from _derivations(sentence, context)
    elif sentence.words is not None:
        trees = sentence.trees or [sentence.words]
        for number, tree in enumerate(trees, 1):
            if len(trees) > 1:
                yield styled(f"tree {number} of {max(sentence.count or 0, len(trees))}", "dim", colour)
            yield from _tree(tree, context)
            if number == 1:
                yield from (styled(harmless(line), "yellow", colour) for line in relaxed_rules(sentence))
                yield from _networks(sentence, context)
    elif sentence.segments is not None and sentence.status in ("ok", "partial", "no-parse"):
        yield from _segments(sentence.segments, context)
        for phrase in sentence.phrases or ():
            text = " ".join(segment.form for segment in sentence.segments[phrase.first - 1 : phrase.last])
            rule = styled(phrase.rule.name, "dim", colour) if phrase.rule else ""
            category = styled(phrase.category.ljust(3), "cyan", colour)
            yield f"{category} {phrase.first}-{phrase.last}  {harmless(text)}  {rule}"
    elif sentence.count:
        yield from _derivations(sentence, context)
    yield from _statistics(sentence, context)


def _derivations(sentence: Sentence, context: Context) -> Iterator[str]:
    yield styled(f"{sentence.count} derivation{'s' * (sentence.count != 1)}", "dim", context.colour)
    scored = [(f"{parse.score:g}  ", parse.structure) for parse in sentence.parses or ()]
    for score, structure in scored or [("", analysis) for analysis in sentence.analyses or ()]:
        yield from wrapped(score + as_text(from_json(structure, -10_000), {}), context.width, "  ")


def _statistics(sentence: Sentence, context: Context) -> Iterator[str]:
    if counted := sentence.statistics:
        times = ", ".join(f"{stage} {seconds * 1000:.1f} ms" for stage, seconds in counted.seconds.items())
        summary = f"{counted.grammar} {counted.version}: {counted.edges} edges, {counted.tasks} tasks, {times}"
        yield from (styled(line, "dim", context.colour) for line in wrapped(summary, context.width))


def _tree(words: list[Word], context: Context) -> Iterator[str]:
    """Each word under its head, with its relation, lemma, class and rule."""
    indented = list(_indented(words))
    rows = [
        (guide, *map(harmless, (word.form, _relation(word), word.lemma, word.upos, word.rule or "")))
        for guide, word in indented
    ]
    first = min(max(columns(row[0] + row[1]) for row in rows), context.width // 2)
    relation, lemma, upos = (min(max(columns(row[index]) for row in rows), 16) for index in (2, 3, 4))
    shows_lemma = (
        first + relation + lemma + upos + max(len(row[5]) for row in rows) + 8 + 6 * context.confidence <= context.width
    )
    for (guide, form, deprel, base, tag, rule), (_, word) in zip(rows, indented, strict=True):
        cells = [
            styled(guide, "dim", context.colour) + padded(form, first - columns(guide)),
            styled(padded(deprel, relation), "cyan", context.colour),
            *[padded(base, lemma)] * shows_lemma,
            padded(tag, upos),
            styled(rule, "red" if rule == FALLBACK else "dim", context.colour),
        ]
        if context.confidence and word.confidence is not None:
            cells.insert(2, styled(f"{word.confidence:.2f}", "yellow" if is_doubtful(word) else "dim", context.colour))
        yield "  ".join(cells).rstrip()


def _relation(word: Word) -> str:
    return labelled(word.deprel or "", word.case_node)


def _indented(words: list[Word]) -> Iterator[tuple[str, Word]]:
    dependents: dict[int, list[Word]] = {}
    for word in words:
        dependents.setdefault(word.head or 0, []).append(word)
    pending = [("", "", word) for word in reversed(dependents.get(0, []))]
    while pending:
        rails, joint, word = pending.pop()
        depth = len(rails) // 2 + 1
        yield (rails if depth <= _DEEPEST else f"{rails[: 2 * _DEEPEST - 6]}{depth:>3} ") + joint, word
        below = rails + {"": "", "├─": "│ ", "└─": "  "}[joint]
        pending += [
            (below, "├─" if index else "└─", each) for index, each in enumerate(reversed(dependents.get(word.id, [])))
        ]


def _networks(sentence: Sentence, context: Context) -> Iterator[str]:
    forms = {word.id: harmless(word.form) for word in sentence.words or ()}
    networks = sentence.every_network
    for number, (order, arcs) in enumerate(networks, 1):
        if order or arcs:
            yield ""
        if order:
            yield styled(harmless(f"network {number} of {len(networks)}: {order}"), "dim", context.colour)
        if arcs:
            yield from _network(arcs, forms, context)


def _network(arcs: list[CaseArc], forms: dict[int, str], context: Context) -> Iterator[str]:
    head_width, dependent_width = (
        min(24, max(columns(forms[end]) for end in ends))
        for ends in zip(*((arc.head, arc.dependent) for arc in arcs), strict=True)
    )
    cases = [harmless(labelled(arc.case, arc.case_node)) for arc in arcs]
    case_width = max(map(columns, cases))
    for arc, label in zip(arcs, cases, strict=True):
        head, dependent = padded(forms[arc.head], head_width), padded(forms[arc.dependent], dependent_width)
        case = styled(padded(label, case_width), "green", context.colour)
        yield f"{head} {case} {dependent}  {styled(arc.rule, 'dim', context.colour)}"


def _segments(segments: list[Segment], context: Context) -> Iterator[str]:
    width = min(max(columns(segment.form) for segment in segments), 24) if segments else 0
    for number, segment in enumerate(segments, 1):
        lead = f"{number:>3} {padded(harmless(segment.form), width)}  "
        removed = [f"✗ {describe(reading)} ({rule.name})" for reading, rule in segment.removed]
        for line in [*map(describe, segment.readings), *(styled(line, "dim", context.colour) for line in removed)]:
            yield lead + line
            lead = " " * (width + 6)
