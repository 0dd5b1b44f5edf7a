"""The kinds of article that a dictionary holds, and how likely each is for a new headword."""

from __future__ import annotations

import re
from collections import Counter
from functools import cache
from os.path import commonprefix
from typing import NamedTuple

from formalism.procedural import nodes
from ucp.dictionary.dictionary import Dictionary
from ucp.grammar import Grammar
from ucp.workbench.sources import one_line

# The reader would take many seconds over a large dictionary, and these files are known to be well formed.
_STRING = r'"(?:[^"\\\n]|\\.)*+"'
_STATEMENT = re.compile(rf'(?:\s|#.*)*+([^\s;"|#]*+)\|?([^\s;"#]*+)((?:[^;"#]++|{_STRING}|#.*)*+);')
_PIECE = re.compile(rf'{_STRING}|[^"]')
_QUOTED_ATOM = re.compile(r"'([\w.+\-]+)")
_LONGEST_ENDING = 6
_SMOOTHING = 3.0
"""How many articles' worth the evidence of the next shorter ending counts for."""


class Pattern(NamedTuple):
    """An article less its key: what the headword has after the key, and the body."""

    tail: str
    body: str


def likelihoods(grammar: Grammar, dictionary: Dictionary, headword: str) -> dict[Pattern, float]:
    """The patterns that the headword could follow, each with its share among the headwords that end like it."""
    general = cache(lambda body: _general(body, grammar, dictionary))
    by_likeness: list[Counter[Pattern]] = [Counter() for _ in range(_LONGEST_ENDING + 2)]
    backwards, is_capital = headword[::-1][:_LONGEST_ENDING], headword[0].isupper()
    written: Counter[tuple[int, str, str]] = Counter()
    for file in dictionary.files:
        for key, tail, body in _STATEMENT.findall(file.source.text):
            if key and key[0] != ":" and headword.endswith(tail) and headword != tail:
                other, likeness = key + tail, int(key[0].isupper() == is_capital)
                if likeness and other[-1] == headword[-1]:
                    likeness += len(commonprefix([backwards, other[::-1]]))
                written[likeness, tail, body] += 1
    for (likeness, tail, body), count in written.items():
        by_likeness[likeness][Pattern(tail, general(body))] += count
    alike = sum(by_likeness, Counter[Pattern]())
    shares = dict.fromkeys(alike, 1 / max(len(alike), 1))
    for no_more_alike in by_likeness:
        total = alike.total() + _SMOOTHING
        shares = {pattern: (alike[pattern] + _SMOOTHING * share) / total for pattern, share in shares.items()}
        alike -= no_more_alike
    return shares


def _general(body: str, grammar: Grammar, dictionary: Dictionary) -> str:
    """The body without what is about one word only: its score, and references to other headwords."""
    first, *rest = _conjuncts(one_line(body))
    kept = [each for each in rest if not _sets_score(each, grammar) and not _names_headword(each, dictionary)]
    return ", ".join([first, *kept])


def _conjuncts(body: str) -> list[str]:
    if "," not in body or "/" in body:
        return [body]
    if not re.search(r'[(\[][^()\[\]]*[,(\[]|"', body):
        return [part.strip() for part in body.split(",")]
    conjuncts, depth = [""], 0
    for piece in _PIECE.findall(body):
        depth += (piece in ("(", "[")) - (piece in (")", "]"))
        if piece == "," and not depth:
            conjuncts.append("")
        else:
            conjuncts[-1] += piece
    return [conjunct.strip() for conjunct in conjuncts]


def _sets_score(conjunct: str, grammar: Grammar) -> bool:
    name = conjunct.partition("(")[0].strip().lower()
    if name not in grammar.rules:
        return name == "score"
    body = grammar.rules[name].body
    operations = body.operations if isinstance(body, nodes.Conjunction) else (body,)
    return any(isinstance(operation, nodes.Call) and operation.name == "score" for operation in operations)


def _names_headword(conjunct: str, dictionary: Dictionary) -> bool:
    """Whether the conjunct is a call whose only argument is a key, or a key and a short tail."""
    name, _, arguments = conjunct.partition("(")
    atom = _QUOTED_ATOM.fullmatch(arguments.removesuffix(")"))
    if not atom or " " in name:
        return False
    keys = [atom[1][:length] for length in range(len(atom[1]), max(len(atom[1]) - 4, 0), -1)]
    return any(key in file.articles for key in keys for file in dictionary.files)
