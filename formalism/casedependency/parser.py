"""The grammar of one statement. A keyword is an ordinary word wherever it cannot be the keyword."""

from __future__ import annotations

import re
from typing import Any

from sly import Parser

from formalism.casedependency import nodes
from formalism.casedependency.lexer import CaseDependencyLexer
from formalism.diagnostics import GrammarError, did_you_mean
from formalism.parsing import UnexpectedToken, extended
from formalism.source import Source

_OPTIONS: dict[object, tuple[str, ...]] = {
    nodes.RelationStatement: ("as", "repeats"),
    nodes.RootStatement: ("cost",),
    nodes.RuleStatement: ("cost", "far", "gap", "otherwise"),
    nodes.PAIR: ("cost", "last", "next", "same"),
    nodes.PASSING: ("cost", "same"),
    nodes.BRACKET: ("cost",),
}
_TAKES = {
    "gap": "a pattern",
    **dict.fromkeys(["as", "cost", "same"], "a word"),
    **dict.fromkeys(["far", "last", "next", "otherwise", "repeats"], "nothing"),
}


class CaseDependencyParser(Parser):
    tokens = CaseDependencyLexer.tokens
    track_positions = False

    def __init__(self, source: Source) -> None:
        self.source = source

    def error(self, token: Any) -> None:
        raise UnexpectedToken(self, token)

    def named(self, token: Any) -> nodes.Identifier:
        return nodes.Identifier(token.value.lower(), self.source.position(token.index))

    def fault(self, token: Any, message: str, hint: str = "") -> GrammarError:
        return GrammarError(self.source.diagnostic(self.source.position(token.index), message, hint))

    def with_option(self, statement: Any, option: Any, value: Any = None) -> Any:
        """`value` is a token, a pattern or nothing."""
        options = _OPTIONS[statement.kind if isinstance(statement, nodes.PreferenceStatement) else type(statement)]
        name = option.value
        if name not in options:
            hint = did_you_mean(name, options) or f"Here the options are: {', '.join(options)}."
            raise self.fault(option, f"unknown option '{name}'", hint)
        if (kind := "nothing" if value is None else "a pattern" if type(value) is tuple else "a word") != _TAKES[name]:
            raise self.fault(option, f"'{name}' takes {_TAKES[name]}, but {kind} follows it")
        match name:
            case "cost":
                if not re.fullmatch(r"-?[0-9]{1,6}", value.value):
                    raise self.fault(value, f"a cost is a whole number of at most six digits, not '{value.value}'")
                return statement._replace(cost=int(value.value))
            case "gap":
                return statement._replace(gaps=(*statement.gaps, value))
            case "same":
                return statement._replace(same=(*statement.same, value.value.lower()))
            case "as":
                return statement._replace(universal=self.named(value))
        return statement._replace(**{f"is_{name}" if name in ("next", "last") else name: True})

    @_("NAMED '=' pattern ';'")
    def statement(self, p: Any) -> Any:
        return nodes.PatternStatement(self.named(p._slice[0]), p.pattern)

    @_("rule ';'")
    def statement(self, p: Any) -> Any:
        return p.rule

    @_("RELATION word", "RELATION word word")
    def rule(self, p: Any) -> Any:
        return nodes.RelationStatement(self.named(p[1]), p[2].value if len(p) == 3 else None)

    @_("rule_name ':' ROOT pattern")
    def rule(self, p: Any) -> Any:
        return nodes.RootStatement(self.named(p.rule_name), p.pattern)

    @_("rule_name ':' pattern word pattern")
    def rule(self, p: Any) -> Any:
        return nodes.RuleStatement(self.named(p.rule_name), p.pattern0, self.named(p.word), p.pattern1)

    @_("rule_name ':' WORD pattern pattern")
    def rule(self, p: Any) -> Any:
        if p.WORD not in nodes.PREFERENCE_KINDS:
            message = f"expected a pattern, 'root', 'pair', 'passing' or 'bracket', found '{p.WORD}'"
            raise self.fault(p._slice[2], message, did_you_mean(p.WORD, nodes.PREFERENCE_KINDS))
        return nodes.PreferenceStatement(self.named(p.rule_name), p.WORD, p.pattern0, p.pattern1)

    @_("rule ',' word", "rule ',' word word", "rule ',' word pattern")
    def rule(self, p: Any) -> Any:
        return self.with_option(p.rule, p[2], p[3] if len(p) == 4 else None)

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
