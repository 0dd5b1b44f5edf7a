"""Reads a whole CAP file, and reports all its faults in one run."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from formalism.cap import nodes
from formalism.cap.lexer import KEYWORDS, tokenize
from formalism.cap.parser import CapParser
from formalism.diagnostics import Diagnostic, GrammarError, did_you_mean
from formalism.parsing import UnexpectedToken
from formalism.source import Source

MAX_NESTING = 50
_MAX_FAULTS = 200
_OPENERS = ("RULE", "SCOUT", "MISSION")
_SPELLINGS = {"NAME": "a name", "STRING": "a quoted atom", "ELLIPSIS": "'...'", "$end": "the next definition"} | {
    kind: f"'{word}'" for word, kind in KEYWORDS.items()
}


def read_definitions(source: Source) -> list[nodes.Definition]:
    """The rules, scouts and missions of a file. Raises one `GrammarError` with every fault."""
    parser, faults, definitions = CapParser(source), [], []
    for tokens in _split(source):
        if too_deep := _too_deep(tokens):
            message = f"this nests more than {MAX_NESTING} levels deep"
            faults.append(source.diagnostic(source.position(too_deep.index), message))
        else:
            try:
                definitions.append(parser.parse_definition(tokens))
            except UnexpectedToken as fault:
                faults.append(_unexpected(source, tokens, fault))
        if len(faults) >= _MAX_FAULTS:
            break
    if faults:
        raise GrammarError(*faults)
    return definitions


def _split(source: Source) -> Iterator[list[Any]]:
    """The tokens of each definition. One that lacks its `end` stops where a line opens the next."""
    tokens: list[Any] = []
    for token in tokenize(source.text):
        if tokens and token.type in _OPENERS and tokens[-1].type != "USE" and source.position(token.index).column == 1:
            yield tokens
            tokens = []
        tokens.append(token)
        if token.type == "END" and not (len(tokens) > 1 and tokens[-2].type in ",<"):
            yield tokens
            tokens = []
    if tokens:
        yield tokens


def _too_deep(tokens: list[Any]) -> Any:
    depth = 0
    for token in tokens:
        depth += (token.type == "(") - (token.type == ")")
        if depth > MAX_NESTING:
            return token
    return None


def _unexpected(source: Source, tokens: list[Any], fault: UnexpectedToken) -> Diagnostic:
    token, expected = fault.token, fault.expected
    names = sorted(_SPELLINGS.get(kind, f"'{kind}'") for kind in expected)
    wanted = " or ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
    if token is None:
        message = f"expected {wanted}, but the definition stops here"
        return source.diagnostic(source.position(tokens[-1].end), message, "A definition closes with 'end'.")
    before = tokens[: tokens.index(token)]
    hint = ""
    if token.type == "STRAY":
        hint = "This atom is not closed on its line." if token.value == '"' else "Such an atom goes in double quotes."
    elif token.value in KEYWORDS and "STRING" in expected:
        hint = f'As an atom, a keyword goes in double quotes: "{token.value}"'
    elif ")" in expected and (opened := _unclosed(before)) and token.type not in "(<>":
        position = source.position(opened.index)
        hint = f"The '(' at line {position.line}, column {position.column} is still open."
    elif token.type == "NAME":
        hint = did_you_mean(token.value.lower(), [word for word, kind in KEYWORDS.items() if kind in expected])
    return source.diagnostic(
        source.position(token.index), f"expected {wanted}, found {token.value[:40]!r}", hint or _misspelt(before)
    )


def _unclosed(tokens: list[Any]) -> Any:
    opened = []
    for token in tokens:
        if token.type == "(":
            opened.append(token)
        elif token.type == ")":
            opened.pop()
    return opened[-1] if opened else None


def _misspelt(before: list[Any]) -> str:
    """A misspelt keyword is read as a name, so the fault shows only a token or two later."""
    from difflib import get_close_matches

    for token in reversed(before[-2:]):
        if token.type == "NAME" and (near := get_close_matches(token.value[:40].lower(), KEYWORDS, n=1, cutoff=0.75)):
            return f"Is '{token.value[:40]}' meant to be '{near[0]}'?"
    return ""
