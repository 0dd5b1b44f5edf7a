"""The conceptual network in PENMAN notation: one graph for each network."""

from __future__ import annotations

import json
import re

import penman

from ucp.ground.results import CaseArc, Network, Sentence
from ucp.ground.showing.case_nodes import pairs_of
from ucp.ground.showing.terminal import without_controls
from ucp.textio.formats.context import Context


def render(sentence: Sentence, context: Context) -> str:
    if not sentence.text:
        return ""
    networks = sentence.every_network or [Network("", [])]
    return "".join(_graph(sentence, context.number, order, arcs) for order, arcs in networks)


def _graph(sentence: Sentence, number: int, order: str, arcs: list[CaseArc]) -> str:
    metadata = {"id": str(number), "snt": _metadatum(sentence.text)}
    if order:
        metadata["order"] = _metadatum(order)
    if sentence.record is not None:
        metadata["record"] = _metadatum(sentence.record)
    if sentence.status != "ok":
        metadata["status"] = sentence.status
    if notes := [_note(arc) for arc in arcs if arc.case_node]:
        metadata["case-nodes"] = _metadatum("; ".join(notes))
    words = {word.id: word for word in sentence.words or ()}
    nodes = sorted({end for arc in arcs for end in (arc.head, arc.dependent)})
    nodes = nodes or [word.id for word in words.values() if word.head == 0]
    triples = [(f"w{node}", ":instance", _constant(words[node].lemma)) for node in nodes]
    triples += dict.fromkeys((f"w{arc.head}", ":" + _role(arc.case), f"w{arc.dependent}") for arc in arcs)
    tops = _tops(sentence, arcs, nodes)
    top = f"w{tops[0]}" if len(tops) == 1 else "s"
    if len(tops) != 1:  # a graph has to be connected
        parts = [("s", f":part{count}", f"w{node}") for count, node in enumerate(tops, 1)]
        triples = [("s", ":instance", "sentence"), *parts, *triples]
    try:
        graph = penman.encode(penman.Graph(triples, top=top, metadata=metadata), indent=3)
    except RecursionError:
        metadata["status"] = "too-long"
        graph = penman.encode(penman.Graph([("s", ":instance", "sentence")], metadata=metadata))
    return f"{without_controls(graph)}\n\n"


def _note(arc: CaseArc) -> str:
    """An edge of a PENMAN graph can have no attributes."""
    return " ".join([f"w{arc.head} :{_role(arc.case)} w{arc.dependent}", *map("=".join, pairs_of(arc.case_node))])


def _metadatum(text: str) -> str:
    return " ".join(re.sub(":(?=:)", ": ", text).split())


def _tops(sentence: Sentence, arcs: list[CaseArc], nodes: list[int]) -> list[int]:
    """One node of each connected part of the network: the root of the tree, or else one that has no head."""
    neighbours: dict[int, set[int]] = {node: set() for node in nodes}
    for arc in arcs:
        neighbours[arc.head].add(arc.dependent)
        neighbours[arc.dependent].add(arc.head)
    dependents = {arc.dependent for arc in arcs}
    roots = {word.id for word in sentence.words or () if word.head == 0}
    tops, seen = [], set()
    for node in sorted(nodes, key=lambda node: (node not in roots, node in dependents)):
        if node not in seen:
            tops.append(node)
            pending = [node]
            while pending:
                seen.add(reached := pending.pop())
                pending += neighbours[reached] - seen
    return tops


def _constant(lemma: str) -> str:
    is_plain = re.fullmatch(r"\w[\w-]*", lemma) and not re.fullmatch(r"w\d+|s", lemma)
    return lemma if is_plain else json.dumps(lemma, ensure_ascii=False)


def _role(case: str) -> str:
    return re.sub(r"[^\w.-]", "_", case)
