"""The grammar of one statement. A keyword is an ordinary word wherever it cannot be the keyword."""

from __future__ import annotations

import re
from typing import Any

from sly import Parser

from formalism.casedependency import nodes
from formalism.casedependency.lexer import CaseDependencyLexer
from formalism.diagnostics import GrammarError
from formalism.parsing import UnexpectedToken, extended
from formalism.source import Source


class CaseDependencyParser(Parser):
    tokens = CaseDependencyLexer.tokens
    track_positions = False

    def __init__(self, source: Source) -> None:
        self.source = source

    def error(self, token: Any) -> None:
        raise UnexpectedToken(self, token)

    def named(self, token: Any) -> nodes.Identifier:
        return nodes.Identifier(token.value.lower(), self.source.position(token.index))

    @_("RELATION word ';'", "RELATION word word ';'")
    def statement(self, p: Any) -> Any:
        return nodes.RelationStatement(self.named(p[1]), p[2].value if len(p) == 4 else None)

    @_("NAMED '=' pattern ';'")
    def statement(self, p: Any) -> Any:
        return nodes.PatternStatement(self.named(p._slice[0]), p.pattern)

    @_("rule_name ':' ROOT pattern ';'")
    def statement(self, p: Any) -> Any:
        return nodes.RootStatement(self.named(p.rule_name), p.pattern)

    @_("rule ';'")
    def statement(self, p: Any) -> Any:
        return p.rule

    @_("rule_name ':' pattern word pattern")
    def rule(self, p: Any) -> Any:
        return nodes.RuleStatement(self.named(p.rule_name), p.pattern0, self.named(p.word), p.pattern1)

    @_("rule ',' COST word")
    def rule(self, p: Any) -> Any:
        if not re.fullmatch(r"-?[0-9]{1,6}", p.word.value):
            message = f"a cost is a whole number of at most six digits, not '{p.word.value}'"
            raise GrammarError(self.source.diagnostic(self.source.position(p.word.index), message))
        return p.rule._replace(cost=int(p.word.value))

    @_("rule ',' FAR")
    def rule(self, p: Any) -> Any:
        return p.rule._replace(far=True)

    @_("rule ',' GAP pattern")
    def rule(self, p: Any) -> Any:
        return p.rule._replace(gaps=(*p.rule.gaps, p.pattern))

    @_("'[' ']'", "'[' tests ']'")
    def pattern(self, p: Any) -> Any:
        return tuple(p[1]) if len(p) == 3 else ()

    @_("test", "tests ',' test")
    def tests(self, p: Any) -> Any:
        return extended(p)

    @_("NAMED")
    def test(self, p: Any) -> Any:
        return self.named(p._slice[0])

    @_("NOT word")
    def test(self, p: Any) -> Any:
        return nodes.AttributeTest(p.word.value.lower(), wanted=False)

    @_("attribute")
    def test(self, p: Any) -> Any:
        return nodes.AttributeTest(p.attribute.value.lower())

    @_("attribute '=' atoms", "attribute UNEQUAL atoms")
    def test(self, p: Any) -> Any:
        return nodes.AttributeTest(p.attribute.value.lower(), tuple(p.atoms), wanted=p[1] == "=")

    @_("atom", "atoms '|' atom")
    def atoms(self, p: Any) -> Any:
        return extended(p)

    @_("word")
    def atom(self, p: Any) -> Any:
        return p.word.value

    @_("QUOTED")
    def atom(self, p: Any) -> Any:
        return p.QUOTED[1:-1]

    @_("WORD", "COST", "FAR", "GAP", "ROOT", "NOT")
    def rule_name(self, p: Any) -> Any:
        return p._slice[0]

    @_("WORD", "COST", "FAR", "GAP", "ROOT", "RELATION")
    def attribute(self, p: Any) -> Any:
        return p._slice[0]

    @_("WORD", "COST", "FAR", "GAP", "ROOT", "NOT", "RELATION")
    def word(self, p: Any) -> Any:
        return p._slice[0]
