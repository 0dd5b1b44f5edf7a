"""The grammar of one CUPARSE definition."""

from __future__ import annotations

import re
from typing import Any

from sly import Parser

from formalism.cuparse.lexer import CuparseLexer
from formalism.cuparse.syntax import NODE_OPTIONS, Kind, Link, LinkNode, LinkOrder, NamedValue, SharedRule, Term
from formalism.diagnostics import Position
from formalism.parsing import UnexpectedToken
from formalism.source import Source


def _joined(kind: Kind, parts: list[Term]) -> Term:
    return parts[0] if len(parts) == 1 else Term(kind, "", tuple(parts), parts[0].position)


def _extended(items: list[Any], item: Any) -> list[Any]:
    items.append(item)
    return items


class CuparseParser(Parser):
    tokens = CuparseLexer.tokens
    track_positions = False

    def __init__(self, source: Source) -> None:
        self.source = source

    def error(self, token: Any) -> None:
        raise UnexpectedToken(self, token)

    def at(self, p: Any, index: int = 0) -> Position:
        return self.source.position(p._slice[index].index)

    # Definitions

    @_("VARIABLE '=' union ';'")
    def definition(self, p: Any) -> Any:
        return NamedValue(p.VARIABLE, p.union, self.at(p))

    @_("'<' NAME '>' '[' commands ']'")
    def definition(self, p: Any) -> Any:
        return SharedRule(p.NAME, (), tuple(p.commands), self.at(p))

    @_("'<' NAME '(' parameters ')' '>' '[' commands ']'")
    def definition(self, p: Any) -> Any:
        return SharedRule(p.NAME, tuple(p.parameters), tuple(p.commands), self.at(p))

    @_("'<' NAME '>' '[' nodes ']'")
    def definition(self, p: Any) -> Any:
        return Link(p.NAME, (), tuple(p.nodes), self.at(p))

    @_("'<' NAME options '>' '[' nodes ']'")
    def definition(self, p: Any) -> Any:
        return Link(p.NAME, tuple(p.options), tuple(p.nodes), self.at(p))

    @_("'<' NAME '>' steps")
    def definition(self, p: Any) -> Any:
        return LinkOrder(p.NAME, tuple(p.steps), self.at(p))

    @_("NAME", "parameters ',' NAME")
    def parameters(self, p: Any) -> Any:
        return _extended(getattr(p, "parameters", []), p.NAME)

    @_("NAME", "options NAME")
    def options(self, p: Any) -> Any:
        return _extended(getattr(p, "options", []), p.NAME)

    @_("step", "steps step")
    def steps(self, p: Any) -> Any:
        return _extended(getattr(p, "steps", []), p.step)

    @_("NAME")
    def step(self, p: Any) -> Any:
        return Term("name", p.NAME, (), self.at(p))

    @_("NAME '(' steps ')'")
    def step(self, p: Any) -> Any:
        return Term("call", p.NAME, tuple(p.steps), self.at(p))

    @_("", "command_list", "command_list separator")
    def commands(self, p: Any) -> Any:
        return getattr(p, "command_list", [])

    @_("conjunction", "command_list separator conjunction")
    def command_list(self, p: Any) -> Any:
        return _extended(getattr(p, "command_list", []), p.conjunction)

    @_("';'", "','")
    def separator(self, p: Any) -> None:
        return None

    # Links

    @_("node", "nodes node")
    def nodes(self, p: Any) -> Any:
        return _extended(getattr(p, "nodes", []), p.node)

    @_("'{' label condition ARROW commands children '}'")
    def node(self, p: Any) -> Any:
        is_named = p.label and p.label[0] not in NODE_OPTIONS and p.label[0][0] not in "+-"
        name, *options = p.label if is_named else ["", *p.label]
        inclusive, children = p.children
        return LinkNode(name, tuple(options), p.condition, tuple(p.commands), inclusive, tuple(children), self.at(p))

    @_("", "LABEL")
    def label(self, p: Any) -> Any:
        return getattr(p, "LABEL", "").removesuffix(":").split()

    @_("", "alternatives")
    def condition(self, p: Any) -> Any:
        return _joined("or", p.alternatives) if len(p) else None

    @_("", "nodes", "'@' nodes")
    def children(self, p: Any) -> Any:
        return len(p) == 2, getattr(p, "nodes", [])

    # Commands

    @_("conjunction", "alternatives ';' conjunction")
    def alternatives(self, p: Any) -> Any:
        return _extended(getattr(p, "alternatives", []), p.conjunction)

    @_("conjuncts")
    def conjunction(self, p: Any) -> Any:
        return _joined("and", p.conjuncts)

    @_("unary", "conjuncts '&' unary")
    def conjuncts(self, p: Any) -> Any:
        return _extended(getattr(p, "conjuncts", []), p.unary)

    @_("'~' unary")
    def unary(self, p: Any) -> Any:
        return Term("not", "", (p.unary,), self.at(p))

    @_("union")
    def unary(self, p: Any) -> Any:
        return p.union

    @_("'(' alternatives ')'")
    def unary(self, p: Any) -> Any:
        return _joined("or", p.alternatives)

    @_("reference pattern")
    def unary(self, p: Any) -> Any:
        return Term("match", "", (p.reference, p.pattern), p.reference.position)

    @_("argument", "arguments ',' argument")
    def arguments(self, p: Any) -> Any:
        return _extended(getattr(p, "arguments", []), p.argument)

    @_("alternatives")
    def argument(self, p: Any) -> Any:
        return _joined("or", p.alternatives)

    @_("'{' commands '}'")
    def argument(self, p: Any) -> Any:
        return Term("list", "", tuple(p.commands), self.at(p))

    # Values and patterns

    @_("members")
    def union(self, p: Any) -> Any:
        return _joined("union", p.members)

    @_("member", "members '|' member")
    def members(self, p: Any) -> Any:
        return _extended(getattr(p, "members", []), p.member)

    @_("reference", "pattern")
    def member(self, p: Any) -> Any:
        return p[0]

    @_("STRING")
    def member(self, p: Any) -> Any:
        return Term("string", re.sub(r"\\(.)", r"\1", p.STRING[1:-1]), (), self.at(p))

    @_("VARIABLE")
    def member(self, p: Any) -> Any:
        return Term("variable", p.VARIABLE, (), self.at(p))

    @_("base")
    def reference(self, p: Any) -> Any:
        return p.base

    @_("base FEATURE")
    def reference(self, p: Any) -> Any:
        return Term("feature", p.FEATURE[1:], (p.base,), p.base.position)

    @_("NAME", "WINDOW")
    def base(self, p: Any) -> Any:
        return Term("name", p[0], (), self.at(p))

    @_("NAME '(' ')'", "NAME '(' arguments ')'")
    def base(self, p: Any) -> Any:
        return Term("call", p.NAME, tuple(getattr(p, "arguments", ())), self.at(p))

    @_("'[' items ']'")
    def pattern(self, p: Any) -> Any:
        return Term("pattern", "", tuple(p.items), self.at(p))

    @_("", "items item", "items ',' item")
    def items(self, p: Any) -> Any:
        return _extended(p.items, p.item) if len(p) else []

    @_("union")
    def item(self, p: Any) -> Any:
        return p.union

    @_("'~' item")
    def item(self, p: Any) -> Any:
        return Term("not", "", (p.item,), self.at(p))

    @_("NAME '=' union", "NAME COMPARISON union", "NAME '?'")
    def item(self, p: Any) -> Any:
        feature = Term("string", p.NAME, (), self.at(p))
        return Term("compare", p[1], (feature, p.union) if len(p) == 3 else (feature,), feature.position)
