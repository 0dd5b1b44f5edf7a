"""What the three sly grammars have in common."""

from __future__ import annotations

from typing import Any


class UnexpectedToken(Exception):
    """`token` is None at the end of a definition, and `expected` holds the token types that the parser could take."""

    def __init__(self, parser: Any, token: Any) -> None:
        self.token = token
        self.expected: set[str] = set(parser._lrtable.lr_action[parser.state])


def stray(lexer: Any, token: Any) -> Any:
    """A token for a character that begins no other, so that the parser can say what it expected there."""
    token.type, token.value = "STRAY", token.value[0]
    lexer.index += 1
    token.end = lexer.index
    return token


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
