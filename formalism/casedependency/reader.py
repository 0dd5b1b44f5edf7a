"""Read a dependency dictionary's file, and report all its syntax errors at once."""

from __future__ import annotations

from typing import Any

from formalism.casedependency import nodes
from formalism.casedependency.lexer import CaseDependencyLexer
from formalism.casedependency.parser import CaseDependencyParser
from formalism.diagnostics import Diagnostic, GrammarError
from formalism.parsing import UnexpectedToken, statements_of
from formalism.source import Source

_WORDS = ("WORD", "COST", "FAR", "GAP", "NOT", "RELATION", "ROOT")
_WORD_AFTER = {
    "": "a rule's name, a $name or 'relation'",
    "RELATION": "the relation's name",
    ":": "a pattern, 'root', 'pair', 'passing' or 'bracket'",
    "NOT": "an attribute",
    "]": "a relation",
    **dict.fromkeys(["[", ","], "an attribute or a $name"),
    **dict.fromkeys(["=", "UNEQUAL", "|"], "an atom"),
}


def read_statements(source: Source, faults: list[Diagnostic] | None = None) -> list[nodes.Statement]:
    """Syntax errors are raised together, or added to `faults`.

    A faulty statement still defines its name, so that the uses of that are not reported too.
    """
    parser = CaseDependencyParser(source)
    statements: list[nodes.Statement] = []
    found: list[Diagnostic] = []
    for tokens in statements_of(CaseDependencyLexer().tokenize(source.text)):
        try:
            statements.append(parser.parse(iter(tokens)))
            continue
        except UnexpectedToken as error:
            found.append(_diagnostic(source, error, tokens))
        except GrammarError as error:
            found += error.diagnostics
        match [token.type for token in tokens[:2]]:
            case ["NAMED", *_]:
                statements.append(nodes.PatternStatement(parser.named(tokens[0])))
            case ["RELATION", name] if name in _WORDS:
                statements.append(nodes.RelationStatement(parser.named(tokens[1])))
            case [name, ":"] if name in _WORDS and name != "RELATION":
                statements.append(nodes.RootStatement(parser.named(tokens[0])))
    if faults is not None:
        faults += found
    elif found:
        raise GrammarError(*found)
    return statements


def _diagnostic(source: Source, error: UnexpectedToken, tokens: list[Any]) -> Diagnostic:
    token, expected = error.token, error.expected
    position = source.position(token.index if token else tokens[-1].end)
    if ";" in expected:
        wanted = "';'"
    elif "WORD" in expected:
        before = [each.type for each in (tokens[: tokens.index(token)] if token else tokens)] or [""]
        is_option = before[-1] == "," and before.count("[") == before.count("]")
        wanted = "an option" if is_option else _WORD_AFTER[before[-1]]
    else:
        wanted = "',' or ']'" if "]" in expected else f"'{min(expected - {'ROOT'})}'"
    found = f"'{token.value}'" if token else "the end of the file"
    return source.diagnostic(position, f"expected {wanted}, found {found}")
