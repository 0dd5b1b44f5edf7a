"""The grammar of the UCP formalism. It reads one statement at a time, so a fault hides no later fault."""

from __future__ import annotations

import re
from typing import Any

import sly

from formalism.diagnostics import Position
from formalism.parsing import UnexpectedToken, extended, parse_anew
from formalism.procedural import nodes
from formalism.procedural.lexer import WORD_PATTERN, ProceduralLexer, unquote
from formalism.source import Source

PATH_KEYWORDS = (":new", ":last", ":type", ":lower")
_SPLIT_PHRASE = re.compile(rf"({WORD_PATTERN})\|((?:{WORD_PATTERN})?(?: {WORD_PATTERN})+)")
"""`"look|ed up"`. In any other quoted key the bar is a character."""


class SyntaxFault(Exception):
    def __init__(self, offset: int, message: str) -> None:
        self.offset, self.message = offset, message


class ProceduralParser(sly.Parser):
    # A statement is led by a made-up token that says which kind of file it stands in.
    tokens = ProceduralLexer.tokens | {"IN_RULES", "IN_DICTIONARY"}
    precedence = (("right", "THEN", "ELSE"),)

    def __init__(self, source: Source) -> None:
        self.source = source
        self.scope = ""

    def parse_statement(self, tokens: list[Any]) -> Any:
        self.scope = tokens[1].value.lower()
        return parse_anew(self, tokens)

    def error(self, token: Any) -> None:
        raise UnexpectedToken(self, token)

    def at(self, p: Any, first: int = 0) -> tuple[Position, int]:
        start = p._slice[first].index
        return self.source.position(start), p._slice[-1].end - start

    def several(self, kind: Any, p: Any) -> Any:
        return p[0][0] if len(p[0]) == 1 else kind(*self.at(p), tuple(p[0]))

    @_('IN_RULES WORD ":" body ";"')
    def statement(self, p: Any) -> Any:
        return nodes.RuleDefinition(*self.at(p, 1), p.WORD.lower(), (), p.body)

    @_('IN_RULES WORD "(" names ")" ":" body ";"')
    def statement(self, p: Any) -> Any:
        return nodes.RuleDefinition(*self.at(p, 1), p.WORD.lower(), tuple("$" + name for name in p.names), p.body)

    @_('IN_RULES PARAMETER "=" atoms ";"')
    def statement(self, p: Any) -> Any:
        return nodes.ValueDefinition(*self.at(p, 1), p.PARAMETER.lower(), p.atoms)

    @_('IN_DICTIONARY word body ";"', 'IN_DICTIONARY STRING body ";"')
    def statement(self, p: Any) -> Any:
        key = unquote(p[1])
        if not key or min(key) <= "\x01":
            raise SyntaxFault(p._slice[1].index, "a key cannot be empty or hold a control character")
        if split := _SPLIT_PHRASE.fullmatch(key):
            return nodes.ArticleEntry(*self.at(p, 1), split[1], split[1] + split[2], p.body)
        return nodes.ArticleEntry(*self.at(p, 1), key, key, p.body)

    @_('IN_DICTIONARY SPLIT_KEY body ";"')
    def statement(self, p: Any) -> Any:
        stem, ending = p.SPLIT_KEY.split("|")
        return nodes.ArticleEntry(*self.at(p, 1), stem, stem + ending, p.body)

    @_('IN_DICTIONARY ":" WORD body ";"')
    def statement(self, p: Any) -> Any:
        return nodes.MetaEntry(*self.at(p, 1), p.WORD.lower(), None, p.body)

    @_('IN_DICTIONARY OTHERWISE name ")" body ";"')
    def statement(self, p: Any) -> Any:
        return nodes.MetaEntry(*self.at(p, 1), "otherwise", p.name, p.body)

    @_("WORD")
    def names(self, p: Any) -> Any:
        return [p.WORD.lower()]

    @_('names "," WORD')
    def names(self, p: Any) -> Any:
        return [*p.names, p.WORD.lower()]

    @_("WORD", "NOT", "IF", "THEN", "ELSE")
    def word(self, p: Any) -> Any:
        return p[0]

    @_("branches")
    def body(self, p: Any) -> Any:
        return self.several(nodes.IndependentDisjunction, p)

    @_("choice", "branches BOTH choice")
    def branches(self, p: Any) -> Any:
        return extended(p)

    @_("alternatives")
    def choice(self, p: Any) -> Any:
        return self.several(nodes.DependentDisjunction, p)

    @_("conjunction", 'alternatives "/" conjunction')
    def alternatives(self, p: Any) -> Any:
        return extended(p)

    @_("operations")
    def conjunction(self, p: Any) -> Any:
        return self.several(nodes.Conjunction, p)

    @_("operation", 'operations "," operation')
    def operations(self, p: Any) -> Any:
        return extended(p)

    @_('"(" body ")"')
    def operation(self, p: Any) -> Any:
        return p.body

    @_("NOT operation")
    def operation(self, p: Any) -> Any:
        return nodes.Not(*self.at(p), p.operation)

    @_("IF operation THEN operation")
    def operation(self, p: Any) -> Any:
        return nodes.If(*self.at(p), p[1], p[3], None)

    @_("IF operation THEN operation ELSE operation")
    def operation(self, p: Any) -> Any:
        return nodes.If(*self.at(p), p[1], p[3], p[5])

    @_("value UNIFY value")
    def operation(self, p: Any) -> Any:
        return nodes.Unify(*self.at(p), p[0], p[2])

    @_('value "=" value')
    def operation(self, p: Any) -> Any:
        return nodes.Identity(*self.at(p), p[0], p[2])

    @_("path")
    def operation(self, p: Any) -> Any:
        return nodes.Present(*self.at(p), p.path)

    @_("WORD", "PARAMETER")
    def operation(self, p: Any) -> Any:
        return nodes.Call(*self.at(p), p[0].lower())

    @_('WORD "(" arguments ")"')
    def operation(self, p: Any) -> Any:
        return nodes.Call(*self.at(p), p.WORD.lower(), tuple(p.arguments))

    @_("argument", 'arguments "," argument')
    def arguments(self, p: Any) -> Any:
        return extended(p)

    @_("value", "name")
    def argument(self, p: Any) -> Any:
        return p[0]

    @_("WORD")
    def name(self, p: Any) -> Any:
        return nodes.Atoms(*self.at(p), (p.WORD,))

    @_("atoms", "path")
    def value(self, p: Any) -> Any:
        return p[0]

    @_('"[" "]"', '"[" attributes "]"')
    def value(self, p: Any) -> Any:
        attributes: dict[str, nodes.Value] = {}
        for offset, name, value in p[1] if len(p) == 3 else ():
            if name in attributes:
                raise SyntaxFault(offset, f"the attribute '{name}' stands twice in this structure")
            attributes[name] = value
        return nodes.StructureLiteral(*self.at(p), tuple(attributes), tuple(attributes.values()))

    @_("attribute", 'attributes "," attribute')
    def attributes(self, p: Any) -> Any:
        return extended(p)

    @_('word ":" value')
    def attribute(self, p: Any) -> Any:
        return p.index, p.word.lower(), p.value

    @_("member", '"{" members "}"')
    def atoms(self, p: Any) -> Any:
        members = [p[0]] if len(p) == 1 else p.members
        atoms = tuple(unquote(member) for member in members if member[0] != "$")
        return nodes.Atoms(*self.at(p), atoms, tuple(member.lower() for member in members if member[0] == "$"))

    @_("member", "members member")
    def members(self, p: Any) -> Any:
        return extended(p)

    @_("ATOM", "STRING", "PARAMETER")
    def member(self, p: Any) -> Any:
        return p[0]

    @_("VARIABLE")
    def path(self, p: Any) -> Any:
        # The rule's name keeps the variables of different rules apart.
        return nodes.Path(*self.at(p), nodes.ACTIVE, (f"{p.VARIABLE.lower()}@{self.scope}",))

    @_('"<" root ">"', '"<" root steps ">"')
    def path(self, p: Any) -> Any:
        steps = tuple(p[2]) if len(p) == 4 else ()
        if {":type", ":lower"} & set(steps[:-1]):
            raise SyntaxFault(p.index, ":type and :lower can only end a path")
        return nodes.Path(*self.at(p), p.root, steps)

    @_('"&"', '"*"', "WORD")
    def root(self, p: Any) -> Any:
        if p[0] not in ("&", "*", "x", "X"):
            raise SyntaxFault(p.index, f"expected '&' or '*' to begin the path, found '{p[0]}'")
        return nodes.ACTIVE if p[0] == "&" else nodes.INACTIVE

    @_("step", "steps step")
    def steps(self, p: Any) -> Any:
        return extended(p)

    @_("word", "PARAMETER")
    def step(self, p: Any) -> Any:
        return p[0].lower()

    @_('":" WORD')
    def step(self, p: Any) -> Any:
        step = ":" + p.WORD.lower()
        if step not in PATH_KEYWORDS:
            raise SyntaxFault(p.index, f"expected one of {', '.join(PATH_KEYWORDS)}, found '{step}'")
        return step
