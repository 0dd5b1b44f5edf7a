"""The grammar of the CAP notation. It reads one definition at a time, so a fault hides no later fault."""

from __future__ import annotations

from typing import Any

import sly

from formalism.cap import nodes
from formalism.cap.lexer import CapLexer
from formalism.diagnostics import Position
from formalism.parsing import UnexpectedToken, extended, parse_anew
from formalism.source import Source


class CapParser(sly.Parser):
    tokens = CapLexer.tokens

    def __init__(self, source: Source) -> None:
        self.source = source

    def parse_definition(self, tokens: list[Any]) -> Any:
        return parse_anew(self, tokens)

    def error(self, token: Any) -> None:
        raise UnexpectedToken(self, token)

    def at(self, p: Any) -> tuple[Position, int]:
        start = p._slice[0].index
        end = next(symbol.end for symbol in reversed(p._slice) if symbol.end is not None)
        return self.source.position(start), end - start

    @_("RULE heading LHS shapes conditions RHS shape ASSIGNMENTS calls END")
    def definition(self, p: Any) -> Any:
        return nodes.CapRule(*self.at(p), p.heading, tuple(p.shapes), p.conditions, p.shape, tuple(p.calls))

    @_("SCOUT heading paths uses params options END")
    def definition(self, p: Any) -> Any:
        return nodes.CapScout(*self.at(p), p.heading, tuple(p.paths), tuple(p.uses), p.params, p.options)

    @_("MISSION heading expectations SUBPROBLEMS names solves parameters goal END")
    def definition(self, p: Any) -> Any:
        return nodes.CapMission(*self.at(p), p.heading, p.expectations, p.names, tuple(p.solves), p.parameters, p.goal)

    @_("name", 'name ":"')
    def heading(self, p: Any) -> Any:
        return p.name

    @_("NAME")
    def name(self, p: Any) -> Any:
        return nodes.Name(*self.at(p), p.NAME)

    @_("", "names name", 'names name ","')
    def names(self, p: Any) -> Any:
        return (*p.names, p.name) if len(p) else ()

    # Rules

    @_("shape", 'shapes "+" shape')
    def shapes(self, p: Any) -> Any:
        return extended(p)

    @_("NAME", 'NAME "(" others shapes others ")"')
    def shape(self, p: Any) -> Any:
        return nodes.Shape(*self.at(p), p.NAME, tuple(p.shapes) if len(p) > 1 else ())

    @_("NAME NAME")
    def shape(self, p: Any) -> Any:
        """`substructure X`"""
        return nodes.Shape(*self.at(p), f"{p[0]} {p[1]}", ())

    @_("", "ELLIPSIS")
    def others(self, p: Any) -> Any:
        return None

    @_("", "CONDITIONS", "CONDITIONS tests")
    def conditions(self, p: Any) -> Any:
        return tuple(p.tests) if len(p) == 2 else ()

    @_("call", "attribute", "tests call", "tests attribute")
    def tests(self, p: Any) -> Any:
        return extended(p)

    @_("call", "calls call")
    def calls(self, p: Any) -> Any:
        return extended(p)

    @_('NAME "(" terms ")"')
    def call(self, p: Any) -> Any:
        return nodes.CapCall(*self.at(p), p.NAME.lower(), tuple(p.terms))

    @_("term", 'terms "," term')
    def terms(self, p: Any) -> Any:
        return extended(p)

    @_("call", "name", "attribute")
    def term(self, p: Any) -> Any:
        return p[0]

    @_("NAME OF name")
    def attribute(self, p: Any) -> Any:
        return nodes.Property(*self.at(p), p.NAME.lower(), p.name)

    @_("STRING")
    def term(self, p: Any) -> Any:
        return nodes.CapAtoms(*self.at(p), (p.STRING[1:-1],))

    @_('"<" ">"', '"<" atoms ">"')
    def term(self, p: Any) -> Any:
        return nodes.CapAtoms(*self.at(p), tuple(p.atoms) if len(p) == 3 else ())

    @_("atom", 'atoms "," atom')
    def atoms(self, p: Any) -> Any:
        return extended(p)

    @_("NAME", "STRING")
    def atom(self, p: Any) -> Any:
        return p[0].strip('"')

    # Scouts

    @_("", "paths CONDITIONS", "paths CONDITIONS path")
    def paths(self, p: Any) -> Any:
        return [*p.paths, tuple(p.path)] if len(p) == 3 else p.paths if len(p) else []

    @_("arc_test", "path arc_test", 'path "+" arc_test')
    def path(self, p: Any) -> Any:
        return extended(p)

    @_('"(" name ")"', '"(" name "," terms ")"')
    def arc_test(self, p: Any) -> Any:
        return nodes.CapArcTest(*self.at(p), p.name, tuple(p.terms) if len(p) == 5 else ())

    @_("", "uses use")
    def uses(self, p: Any) -> Any:
        return [*p.uses, p.use] if len(p) else []

    @_("USE RULE name")
    def use(self, p: Any) -> Any:
        return p.name

    @_("", "PARAMS names")
    def params(self, p: Any) -> Any:
        return p.names if len(p) else ()

    @_("", "OPTIONS names")
    def options(self, p: Any) -> Any:
        return p.names if len(p) else ()

    # Missions

    @_("", "EXPECTATIONS")
    def expectations(self, p: Any) -> Any:
        return None

    @_("EXPECTATIONS left SCOPE FIRST arc_test mid last right")
    def expectations(self, p: Any) -> Any:
        mid, is_optional = p.mid
        return nodes.CapExpectations(*self.at(p), p.left, p.arc_test, mid, is_optional, p.last, p.right)

    @_("", "LEFT_CONTEXT arc_test")
    def left(self, p: Any) -> Any:
        return p.arc_test if len(p) else None

    @_("", "MID arc_test", "OPTIONAL MID arc_test")
    def mid(self, p: Any) -> Any:
        return (p.arc_test if len(p) else None), len(p) != 2

    @_("", "LAST arc_test")
    def last(self, p: Any) -> Any:
        return p.arc_test if len(p) else None

    @_("", "RIGHT_CONTEXT arc_test")
    def right(self, p: Any) -> Any:
        return p.arc_test if len(p) else None

    @_("solve", "solves solve")
    def solves(self, p: Any) -> Any:
        return extended(p)

    @_("SOLVE name", 'SOLVE "(" name ")"')
    def solve(self, p: Any) -> Any:
        return p.name

    @_("", "PARAMETERS names")
    def parameters(self, p: Any) -> Any:
        return p.names if len(p) else ()

    @_("", "GOAL arc_test")
    def goal(self, p: Any) -> Any:
        return p.arc_test if len(p) else None
