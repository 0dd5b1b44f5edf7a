"""Syntax trees of the CUPARSE notation."""

from __future__ import annotations

from typing import Literal, NamedTuple

from formalism.diagnostics import Position

Kind = Literal[
    "name", "string", "variable", "call", "feature", "match", "pattern", "list", "compare", "union", "not", "and", "or"
]

NODE_OPTIONS = ("preference", "ranked-only")


class Term(NamedTuple):
    """A command, window, value or pattern. Which of them a term is depends on where it stands.

    | kind | written | text | parts |
    |---|---|---|---|
    | name, string, variable | `NOUN`, `*`, `","`, `$nominal` | the word | |
    | call | `wbind(+)` | the command | its arguments |
    | feature | `+.gender` | the feature | the window |
    | match | `+[NOUN]` | | the window and the pattern |
    | pattern, list | `[a b]`, `{a; b}` | | the items |
    | compare | `case=Gen`, `case?` | the operator | the feature, and any value |
    | union, not, and, or | `a|b`, `~a`, `a & b`, `a ; b` | | the operands |
    """

    kind: Kind
    text: str
    parts: tuple[Term, ...]
    position: Position

    def __str__(self) -> str:
        parts = [f"({part})" if _needs_parentheses(part, self) else str(part) for part in self.parts]
        match self.kind:
            case "name" | "variable":
                return self.text
            case "string":
                return '"' + self.text.replace("\\", "\\\\").replace('"', '\\"') + '"'
            case "feature":
                return f"{parts[0]}.{self.text}"
            case "compare":
                return self.parts[0].text + self.text + "".join(parts[1:])
        opening, separator, closing = _PUNCTUATION[self.kind]
        return self.text + opening + separator.join(parts) + closing


_PUNCTUATION = {
    "call": ("(", ", ", ")"),
    "match": ("", "", ""),
    "pattern": ("[", " ", "]"),
    "list": ("{", "; ", "}"),
    "union": ("", "|", ""),
    "not": ("~", "", ""),
    "and": ("", " & ", ""),
    "or": ("", " ; ", ""),
}


def _needs_parentheses(part: Term, whole: Term) -> bool:
    return part.kind == "or" or (part.kind == "and" and whole.kind == "not")


class LinkNode(NamedTuple):
    """`{ name options: condition -> actions @ children }`. The name may be empty, and a weight is an option."""

    name: str
    options: tuple[str, ...]
    condition: Term | None
    actions: tuple[Term, ...]
    inclusive: bool
    children: tuple[LinkNode, ...]
    position: Position


class NamedValue(NamedTuple):
    """`$name = value;`"""

    name: str
    value: Term
    position: Position


class SharedRule(NamedTuple):
    """`<name(parameters)> [ commands ]`: a shared condition or action."""

    name: str
    parameters: tuple[str, ...]
    commands: tuple[Term, ...]
    position: Position


class Link(NamedTuple):
    """`<name options> [ nodes ]`"""

    name: str
    options: tuple[str, ...]
    nodes: tuple[LinkNode, ...]
    position: Position


class LinkOrder(NamedTuple):
    """`<name> steps`, where a step is a link's name or a group such as `repeat(steps)`."""

    name: str
    steps: tuple[Term, ...]
    position: Position


Definition = NamedValue | SharedRule | Link | LinkOrder
