"""What the sly grammars have in common."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any


class UnexpectedToken(Exception):
    """`token` is None at the end of a definition, and `expected` holds the token types that the parser could take."""

    def __init__(self, parser: Any, token: Any) -> None:
        self.token = token
        self.expected: set[str] = {kind for kind in parser._lrtable.lr_action[parser.state] if _shifts(parser, kind)}


def _shifts(parser: Any, kind: str) -> bool:
    """A state of an LALR table also lists what may follow it in other contexts, so the reductions are tried out."""
    table, stack = parser._lrtable, list(parser.statestack)
    while (action := table.lr_action[stack[-1]].get(kind)) is not None and action < 0:
        production = parser._grammar.Productions[-action]
        del stack[len(stack) - production.len :]
        stack.append(table.lr_goto[stack[-1]][production.name])
    return action is not None


def stray(lexer: Any, token: Any) -> Any:
    """A token for a character that begins no other, so that the parser can say what it expected there."""
    token.type, token.value = "STRAY", token.value[0]
    lexer.index += 1
    token.end = lexer.index
    return token


def statements_of(tokens: Iterable[Any]) -> Iterator[list[Any]]:
    """The tokens, cut after each `;`, so that a fault in one statement does not hide those in the next."""
    statement: list[Any] = []
    for token in tokens:
        statement.append(token)
        if token.type == ";":
            yield statement
            statement = []
    if statement:
        yield statement


def parse_anew(parser: Any, tokens: list[Any]) -> Any:
    # sly keeps the position of every value for ever unless these are emptied.
    parser._line_positions, parser._index_positions = {}, {}
    return parser.parse(iter(tokens))


def extended(p: Any) -> list[Any]:
    """The list of a production `item | list [separator] item`."""
    if len(p) == 1:
        return [p[0]]
    items: list[Any] = p[0]
    items.append(p[len(p) - 1])
    return items
