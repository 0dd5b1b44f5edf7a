"""Read a file of CUPARSE definitions, and report all its syntax errors at once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from formalism.cuparse.lexer import CuparseLexer
from formalism.cuparse.parser import CuparseParser
from formalism.cuparse.syntax import Definition
from formalism.diagnostics import Diagnostic, GrammarError
from formalism.parsing import UnexpectedToken
from formalism.source import Source

MAX_NESTING = 40
_MAX_ERRORS_IN_A_LINK = 20
_DESCRIPTIONS = {
    "ARROW": "'->'",
    "COMPARISON": "'!=', '~='",
    "FEATURE": "a feature",
    "LABEL": "a rule name with a colon",
    "NAME": "a name",
    "STRING": "a quoted atom",
    "VARIABLE": "a named set",
    "WINDOW": "a window",
    "$end": "the next definition",
}


def read(source: Source) -> list[Definition]:
    """The definitions in `source`. Raises GrammarError with every syntax error."""
    parser = CuparseParser(source)
    definitions: list[Definition] = []
    faults: list[Diagnostic] = []
    for tokens in split_definitions(list(CuparseLexer().tokenize(source.text))):
        if deep := _too_deep(tokens):
            faults.append(source.diagnostic(source.position(deep.index), f"nested more than {MAX_NESTING} deep"))
            continue
        for _ in range(_MAX_ERRORS_IN_A_LINK):
            try:
                definitions.append(parser.parse(iter(tokens)))
                break
            except UnexpectedToken as error:
                faults.append(_diagnostic(source, error, tokens[-1]))
                tokens = _without_node_at(tokens, error.token)
                if not tokens:
                    break
    if faults:
        raise GrammarError(*faults)
    return definitions


def split_definitions(tokens: Sequence[Any]) -> Iterator[list[Any]]:
    """A definition starts with `<` or `$name =`, and neither occurs inside one."""
    current: list[Any] = []
    for index, token in enumerate(tokens):
        following = tokens[index + 1].type if index + 1 < len(tokens) else None
        if current and (token.type == "<" or (token.type == "VARIABLE" and following == "=")):
            yield current
            current = []
        current.append(token)
    if current:
        yield current


def _too_deep(tokens: Sequence[Any]) -> Any:
    """The first token past the limit on nesting, if any. Each `~` before a bracket counts as a level."""
    depths = [0]
    negations = 0
    for token in tokens:
        negations = negations + 1 if token.type == "~" else negations
        if token.type in ("(", "[", "{"):
            depths.append(depths[-1] + negations + 1)
        elif token.type in (")", "]", "}") and len(depths) > 1:
            depths.pop()
        if token.type != "~":
            negations = 0
        if depths[-1] + negations > MAX_NESTING:
            return token
    return None


def _without_node_at(tokens: list[Any], culprit: Any) -> list[Any]:
    """The link without the top node that holds `culprit`, so that its other nodes can be checked; or nothing."""
    depth = start = 0
    inside = False
    for index, token in enumerate(tokens):
        if token.type == "{":
            start = start if depth else index
            depth += 1
        inside = inside or (token is culprit and depth > 0)
        if token.type == "}" and depth:
            depth -= 1
            if inside and not depth:
                more_nodes = index + 1 < len(tokens) and tokens[index + 1].type == "{"
                return tokens[:start] + tokens[index + 1 :] if more_nodes else []
    return []


def _diagnostic(source: Source, error: UnexpectedToken, last: Any) -> Diagnostic:
    token = error.token
    expected = sorted(_DESCRIPTIONS.get(kind, f"'{kind}'") for kind in error.expected)
    wanted = " or ".join(filter(None, [", ".join(expected[:-1]), expected[-1]]))
    if token is None:
        return source.diagnostic(source.position(last.end), f"the definition ends here; expected {wanted}")
    hint = ""
    if token.value == '"':
        hint = "The quoted atom is not closed on this line."
    elif token.type == "ERROR":
        hint = "An atom with other characters than letters and digits needs double quotes."
    elif token.type in ("=", "COMPARISON"):
        hint = "A feature is compared inside a pattern, as in *[case=Gen]."
    return source.diagnostic(source.position(token.index), f"unexpected {token.value[:40]!r}; expected {wanted}", hint)
