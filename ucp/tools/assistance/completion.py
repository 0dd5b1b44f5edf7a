"""The names that can be written at a place."""

from __future__ import annotations

import re
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from formalism.outlines.outliner import BUILT_IN, PARAMETER
from formalism.outlines.procedural import DictionaryOutliner
from ucp.tools.assistance.draft import CHART, Draft, File
from ucp.tools.assistance.hover import Passage, described
from ucp.tools.assistance.names import defined, outline

ATOM = "atom"
_BEGUN = re.compile(r"['$]?(?:\w(?:[\w.+\-]|=>)*)?$")
_CODE = re.compile(r'(?:[^"#]|"(?:[^"\\]|\\.)*")*')
_OPEN_CALL = re.compile(r"([\w.+\-]+)\([^();]*$")
_CALL_IN_ARTICLE = re.compile(r" ([a-z][\w.+\-]*)[;,(]")


class Completion(NamedTuple):
    text: str
    kind: str
    summary: str = ""
    passages: tuple[Passage, ...] = ()


def completions(draft: Draft, file: File, offset: int) -> tuple[int, list[Completion]]:
    """Where the name at the cursor begins, and what it can be, the likeliest first. The editor narrows them down."""
    text = draft.source(file.path).text
    line = text[text.rfind("\n", 0, offset) + 1 : offset]
    begun = _BEGUN.search(line[-200:])
    if begun is None or not _CODE.fullmatch(line):
        return offset, []
    start = offset - len(begun[0])
    before = text[file.outliner.around(text, offset)[0] : start]
    if begun[0].startswith("'"):
        return start, _atoms(draft, before) if file.scope == CHART else []
    kinds = file.outliner.wanted(before)
    found = [
        Completion(name.text, PARAMETER)
        for name in (outline(draft, file) if PARAMETER in kinds and not _is_dictionary(file) else ())
        if name.kind == PARAMETER and name.extent and name.extent[0] <= start <= name.extent[1] + 1
    ]
    for each in defined(draft, file.scope).values():
        if each.name.kind in kinds and each.name.kind != PARAMETER:
            passages = described(each)
            summary = passages[0].text.partition("\n")[0] if passages[0].language is None else ""
            found.append(Completion(each.name.text, each.name.kind, summary, tuple(passages)))
    if _is_dictionary(file):
        used = sum((_calls(draft.source(each.path).text) for each in _dictionaries(draft)), Counter[str]())
        found.sort(key=lambda each: -used[each.text])
    for name, about in file.outliner.built_in.items() if BUILT_IN in kinds else ():
        found.append(Completion(name, BUILT_IN, about.partition("\n")[0], (Passage(about, ""),)))
    return start, found


def _atoms(draft: Draft, before: str) -> list[Completion]:
    """Those that the same rule is given elsewhere, the commonest first."""
    call = _OPEN_CALL.search(before[-500:])
    if call is None:
        return []
    arguments = re.compile(rf"{re.escape(call[1])}\(([^();]*)\)")
    given = (each for file in draft.in_scope(CHART) for each in arguments.findall(draft.source(file.path).text))
    atoms = Counter(atom for each in given for atom in re.findall(r"'[^\s,{}<>\[\]]+", each))
    return [Completion(atom, ATOM) for atom, _ in atoms.most_common(500)]


def _is_dictionary(file: File) -> bool:
    return isinstance(file.outliner, DictionaryOutliner)


def _dictionaries(draft: Draft) -> list[File]:
    return list(filter(_is_dictionary, draft.in_scope(CHART)))


@lru_cache(128)
def _calls(text: str) -> Counter[str]:
    """Roughly, how often articles call each rule. So paradigms come before the rules that they are made of."""
    return Counter(_CALL_IN_ARTICLE.findall(text))
