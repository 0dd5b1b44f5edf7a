"""Graphviz: a graph for each sentence, with its tree and conceptual network, or else its lattice or derivation."""

from __future__ import annotations

from collections.abc import Iterator

from ucp.ground.results import Sentence
from ucp.ground.showing.case_nodes import labelled
from ucp.ground.showing.terminal import harmless
from ucp.textio.formats.context import Context
from ucp.textio.formats.doubts import LEGEND, is_doubtful, relaxed_rules
from ucp.textio.formats.pictures.spans import short_label
from ucp.textio.formats.pictures.svg import origin_of, rule_at

_DOUBTFUL = "style=dotted, color=darkorange3, fontcolor=darkorange3"
_LONGEST_STRING = 2_000
"""Graphviz refuses long strings, but joins short ones."""


def render(sentence: Sentence, context: Context) -> str:
    if not sentence.text:
        return ""
    caption = [sentence.text] + [f"[{sentence.status}]"] * (sentence.status != "ok")
    caption += [f"record {sentence.record}"] * (sentence.record is not None)
    caption += [
        *relaxed_rules(sentence),
        *[f"{LEGEND}: orange and dotted"] * any(map(is_doubtful, sentence.words or ())),
    ]
    lines = [f"label={_quoted(*caption)}; labelloc=t", "node [shape=box, style=rounded]", "edge [fontsize=11]"]
    body = "".join(f"  {line};\n" for line in [*lines, *_statements(sentence)])
    return f"digraph sentence{context.number} {{\n{body}}}\n"


def _statements(sentence: Sentence) -> Iterator[str]:
    if sentence.words:
        for word in sentence.words:
            look = f", {_DOUBTFUL}" * (is_doubtful(word) and not word.head)
            yield f"w{word.id} [label={_quoted(word.form, f'{word.lemma} {word.upos}')}{look}]"
        for word in sentence.words:
            if word.head:
                rule, look = _quoted(origin_of(word)), f", {_DOUBTFUL}" * is_doubtful(word)
                label = _quoted(labelled(word.deprel or "", word.case_node))
                yield f"w{word.head} -> w{word.id} [label={label}, tooltip={rule}{look}]"
        for order, arc in [(order, arc) for order, arcs in sentence.every_network for arc in arcs]:
            # Not constraint=false: Graphviz 2.42 crashes on some labelled arcs within one rank.
            look = "style=dashed, color=darkgreen, fontcolor=darkgreen, weight=0"
            rule = _quoted(rule_at(arc.rule, arc.rule_position))
            label = _quoted(labelled(arc.case, arc.case_node), *[f"({order})"] * bool(order))
            yield f"w{arc.head} -> w{arc.dependent} [label={label}, tooltip={rule}, {look}]"
    elif sentence.segments:
        yield "rankdir=LR; node [shape=circle]"
        for index, segment in enumerate(sentence.segments):
            for reading in segment.readings:
                yield f"{index} -> {index + 1} [label={_quoted(segment.form, f'{reading.lemma} {reading.upos}')}]"
    elif sentence.forest and sentence.count:
        pending, count = [(0, sentence.forest.best()[0])], 0
        while pending:
            number, step = pending.pop()
            structure = step.edge.structure
            label = short_label(step) or "".join(structure.atoms("word") or structure.atoms("char"))
            yield f"e{number} [label={_quoted(label)}, tooltip={_quoted(str(structure))}]"
            for daughter in step.daughters:
                count += 1
                pending.append((count, daughter))
                yield f"e{number} -> e{count}"


def _quoted(*lines: str) -> str:
    """In a label Graphviz reads backslash escapes and HTML entities, so both are disarmed."""
    text = "\n".join(map(harmless, lines))
    pieces = [text[start : start + _LONGEST_STRING] for start in range(0, len(text), _LONGEST_STRING)] or [""]
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "&": "&amp;"})
    return " + ".join(f'"{piece.translate(escapes)}"' for piece in pieces)
