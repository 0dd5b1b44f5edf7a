"""Writes productions as a bottom-up UCP grammar: a rule for each, started by its first daughter."""

from __future__ import annotations

import json
import math
import re
import textwrap
from collections import Counter
from collections.abc import Iterator

from formalism.procedural.spelling import spell_atom, spell_key
from ucp.tools.importing.productions import CATEGORY, Category, Production, ProductionGrammar, Value, Variable

_INSTANCE = "production"
_IMPOSSIBLE = -1e9

_MANIFEST = """\
format = 1
description = {description}
input = "tokens"
start = "each.word"
root = "is.sentence"
label = "{label}"
{omit}rules = ["control.ucp", "rules.ucp"]

[dictionaries]
words = ["words.dict"]
"left.corners" = ["left-corners.dict"]

[limits]
edges = 3_000_000
"""
_CONTROL = """\
# Before each word: look the word up, and let each phrase that begins here start the rules that begin with it.
each.word: <* word>, process(words), process(left.corners),{more}
    advance, each.word;

# The start symbol.
is.sentence: {root};
"""


def grammar_files(grammar: ProductionGrammar, source_name: str) -> dict[str, str]:
    """The text of each file of the grammar's folder."""
    rules = ["# A rule for each production. words.dict or left-corners.dict has the line that starts it.\n"]
    words = ["# Words, and the rules that begin with them.\n:key word;\n"]
    corners = [f"# The rules that begin with each category.\n:key {CATEGORY};\n:longer no;\n"]
    started, numbers = [], Counter[str]()
    groups = list(_groups(grammar.productions))
    for group in groups:
        first = group[0].daughters[0] if group[0].daughters else None
        steps = _steps(group[0]) if len(group) == 1 else _steps_of_several(group)
        if isinstance(first, str) and not first.strip():
            continue  # no token is blank
        if isinstance(first, str) and len(group[0].daughters) == 1:
            body = ", ".join([*_shared(group[0]), _storing(group[0], group[0].mother)])
            words.append(_wrapped(f"{spell_key(first)} {body};"))
            continue
        base = re.sub(r"[^\w.+\-]", "_", group[0].mother.name or "phrase")
        numbers[base.lower()] += 1
        name = f"{base}.{numbers[base.lower()]}"
        comments = [f"# line {each.line}: {textwrap.shorten(each.text, 105, placeholder=' …')}" for each in group]
        rules += [*comments, _rule(name, steps), ""]
        if isinstance(first, str):
            words.append(f"{spell_key(first)} {name};")
        elif first is not None and first.name:
            corners.append(f"{spell_key(first.name)} {name};")
        else:
            started.append(name)
    manifest = _MANIFEST.format(
        description=json.dumps(f"Imported from {source_name}", ensure_ascii=False),
        label=CATEGORY,
        omit=f'omit = ["{_INSTANCE}"]\n' if any(len(group) > 1 for group in groups) else "",
    )
    root = ", ".join([*_shared(grammar.start), _match(grammar.start.mother)])
    return {
        "grammar.toml": manifest,
        "control.ucp": _CONTROL.format(more="".join(f"\n    process({name})," for name in started), root=root),
        "rules.ucp": "\n".join(rules),
        "words.dict": "\n".join([words[0], *sorted(words[1:]), ""]),
        "left-corners.dict": "\n".join([corners[0], *sorted(corners[1:]), ""]),
    }


def _steps(production: Production) -> list[str]:
    """What to do at each daughter."""
    steps = [_match(daughter) for daughter in production.daughters] or ["<* word>"]
    steps[0] = ", ".join([steps[0], *_shared(production)])
    steps[-1] += ", " + _storing(production, production.mother)
    return steps


def _steps_of_several(group: list[Production]) -> list[str]:
    """One rule gathers the daughters and then tries each production, so that equal instances are one derivation."""
    steps, alternatives = [], []
    for number, daughter in enumerate(group[0].daughters, 1):
        steps.append(_match(daughter) if isinstance(daughter, str) else f"{_name_test(daughter)}, <& {number}> :=: <*>")
    for production in group:
        daughters = [(str(n), each) for n, each in enumerate(production.daughters, 1) if isinstance(each, Category)]
        tests = [f"<& {number}> :=: {_spelled(daughter)}" for number, daughter in daughters]
        mother = Category((*production.mother.attributes, (_INSTANCE, Category(tuple(daughters)))))
        alternatives.append(", ".join([*_shared(production), *tests, _storing(production, mother)]))
    steps = steps or ["<* word>"]
    steps[-1] += ", (" + " // ".join(alternatives) + ")"
    return steps


def _storing(production: Production, mother: Category) -> str:
    store = f"{'store' if production.daughters else 'minorstore'}({_spelled(mother)})"
    if production.probability in (None, 1):
        return store
    return f"score({math.log(production.probability) if production.probability else _IMPOSSIBLE:.12g}), {store}"


def _shared(production: Production) -> list[str]:
    return [f"{_spelled(variable)} :=: {_spelled(structure)}" for variable, structure in production.shared]


def _match(daughter: Category | str) -> str:
    if isinstance(daughter, str):
        return f"<* word> = {spell_atom(daughter)}"
    rest = Category(tuple(pair for pair in daughter.attributes if pair[0] != CATEGORY or not daughter.name))
    return _name_test(daughter) + (f", <*> :=: {_spelled(rest)}" if rest.attributes else "")


def _name_test(category: Category) -> str:
    return f"<* {CATEGORY}> = {spell_atom(category.name)}" if category.name else "not <* word>"


def _spelled(value: Value) -> str:
    if isinstance(value, Variable):
        return "?" + value.name
    if isinstance(value, Category):
        return "[" + ", ".join(f"{name}: {_spelled(part)}" for name, part in value.attributes) + "]"
    return spell_atom(value)


def _rule(name: str, steps: list[str]) -> str:
    line = f"{name}: {', advance, '.join(steps)};"
    if len(line) <= 120:
        return line
    return "\n".join(
        [f"{name}:", *(_wrapped(f"    {step}, advance,") for step in steps[:-1]), _wrapped(f"    {steps[-1]};")]
    )


def _wrapped(line: str) -> str:
    """Breaks a long line after commas outside strings."""
    lines = [""]
    for piece in re.findall(r'(?:"(?:[^"\\]|\\.)*"|[^,"])+,?', line):
        if lines[-1] and len(lines[-1] + piece) > 120:
            lines.append(" " * 7)
        lines[-1] += piece
    return "\n".join(lines)


def _groups(productions: list[Production]) -> Iterator[list[Production]]:
    """NLTK counts two productions as one where their variables make them equal, so such productions share a rule."""
    candidates: dict[object, list[list[Production]]] = {}
    groups = []
    for production in productions:
        outline = tuple(
            each if isinstance(each, str) else (each.name, tuple(name for name, _ in each.attributes))
            for each in (production.mother, *production.daughters)
        )
        similar = candidates.setdefault(outline, [])
        matching = [group for group in similar if any(_may_coincide(production, other) for other in group)]
        if not matching:
            matching = [[]]
            similar += matching
            groups += matching
        for other in matching[1:]:
            matching[0] += other
            other.clear()
        matching[0].append(production)
    return filter(None, groups)


def _may_coincide(one: Production, other: Production) -> bool:
    return all(map(_may_be_equal, (one.mother, *one.daughters), (other.mother, *other.daughters))) and any(
        isinstance(daughter, Category) for daughter in one.daughters
    )


def _may_be_equal(one: Value, other: Value) -> bool:
    if isinstance(one, Variable) or isinstance(other, Variable):
        return True
    if isinstance(one, Category) and isinstance(other, Category):
        first, second = dict(one.attributes), dict(other.attributes)
        return first.keys() == second.keys() and all(_may_be_equal(first[name], second[name]) for name in first)
    return one == other
