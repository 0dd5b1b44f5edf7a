"""The names in rule files and dictionaries."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from formalism.outlines.outliner import ARTICLE, BUILT_IN, PARAMETER, Name, Outliner
from formalism.procedural.lexer import ProceduralLexer, unquote
from formalism.procedural.reader import read_dictionary, read_rules

RULE, VALUE, DICTIONARY = "rule", "named value", "dictionary"
_STEERING = ("on-match", "after", "otherwise", "new-word", "amend", "further", "irregular")
"""The meta-entries whose bodies are procedures."""
_STATEMENT = r'(?:[^;"#]++|"(?:[^"\\\n]|\\.)*+"|#.*+|")*+(?:;|\Z)'
_CALL = r"(?!(?i:not|if|then|else)\b)[a-z][\w.]*+(?:\('\w++\))?"
_PLAIN_LINES = rf"((?:\n\w++(?:\|\w++)? {_CALL}(?:, {_CALL})*+;(?=\n))++)"
_PLAIN_OR_OTHER = re.compile(f"{_PLAIN_LINES}|{_STATEMENT}")
_ENDS_A_STATEMENT = re.compile(r'(?:[^"#\n]|"(?:[^"\\\n]|\\.)*+")*;[ \t]*(?:#.*)?$', re.MULTILINE)


def article_key(headword: str) -> str:
    """An atom has the key of the articles with that headword, which it may well be naming."""
    return "'" + headword


class RuleOutliner(Outliner):
    language = "ucp"
    suffixes: tuple[str, ...] = (".ucp",)
    read = staticmethod(read_rules)

    @staticmethod
    def names(text: str) -> Iterator[Name]:
        for tokens in _statements(text):
            head, extent = tokens[0], (tokens[0].index, tokens[-1].end)
            body = _body_of_rule(tokens)
            if not body:
                continue
            key = head.value.lower()
            yield Name(head.value, key, VALUE if key[0] == "$" else RULE, head.index, head.end, extent)
            parameters = {}
            for token in (token for token in tokens[1:body] if token.type == "WORD"):
                name = "$" + token.value.lower()
                parameters[name] = f"{name}@{key}"
                yield Name("$" + token.value, parameters[name], PARAMETER, token.index, token.end, extent)
            yield from _uses(tokens[body:], parameters)

    def wanted(self, before: str) -> Collection[str]:
        tokens = _unfinished(before)
        return _wanted_in(tokens[body:]) if (body := _body_of_rule(tokens)) else ()


class DictionaryOutliner(Outliner):
    language = "ucp-dict"
    suffixes = (".dict",)
    read = staticmethod(read_dictionary)

    @staticmethod
    def names(text: str) -> Iterator[Name]:
        for tokens in _statements(text, are_rules=False):
            head = tokens[0]
            if head.type == "OTHERWISE":
                yield from _uses([token for token in tokens[1:] if token.type != ")"], {}, are_sure=False)
            elif head.type == ":":
                entry = tokens[1].value.lower() if len(tokens) > 1 else ""
                if entry in (*_STEERING, "include"):
                    yield from _uses(tokens[2:], {}, are_sure=entry in _STEERING)
            elif head.type not in ProceduralLexer.literals:
                word = unquote(head.value) if head.type == "STRING" else head.value
                word = word.replace("|", "", head.type != "STRING" or " " in word)
                yield Name(word, article_key(word), ARTICLE, head.index, head.end, (head.index, tokens[-1].end))
                yield from _uses(_without_further_keys(tokens[1:]), {})

    def wanted(self, before: str) -> Collection[str]:
        tokens = _unfinished(before, are_rules=False)
        if tokens and tokens[0].type == ":":
            entry = tokens[1].value.lower() if len(tokens) > 1 else ""
            return _wanted_in(tokens[2:]) if entry in _STEERING else [DICTIONARY] * (entry == "include")
        return _wanted_in(tokens[1:]) if tokens else ()

    def essence(self, text: str) -> str:
        return _PLAIN_OR_OTHER.sub(lambda found: "\n" * found[1].count("\n") if found[1] else found[0], text)

    def around(self, text: str, offset: int) -> tuple[int, int]:
        start = line = text.rfind("\n", 0, offset) + 1
        while start and not _ENDS_A_STATEMENT.match(text, above := text.rfind("\n", 0, start - 1) + 1):
            start = above
        while not _ENDS_A_STATEMENT.match(text, line) and (below := text.find("\n", line) + 1):
            line = below
        return start, text.find("\n", line) + 1 or len(text)


def _statements(text: str, are_rules: bool = True) -> Iterator[list[Any]]:
    tokens: list[Any] = []
    for token in ProceduralLexer().tokenize(text):
        tokens.append(token)
        if token.type == ";":
            yield tokens
            tokens = []
        elif are_rules and token.type == ":" and len(tokens) > 2 and _begins_a_rule(text, tokens[-2], token):
            yield tokens[:-2]
            tokens = tokens[-2:]
    if tokens:
        yield tokens


def _begins_a_rule(text: str, name: Any, colon: Any) -> bool:
    """So that the rule below one that lacks its `;` is still defined."""
    return bool(name.type == "WORD" and text[name.index - 1] == "\n" and colon.index == name.end)


def _unfinished(text: str, are_rules: bool = True) -> list[Any]:
    """The tokens of the statement that the text ends in."""
    tokens = [[], *_statements(text, are_rules)][-1]
    return [] if tokens and tokens[-1].type == ";" else tokens


def _without_further_keys(body: list[Any]) -> list[Any]:
    """In `korpus noun, korpora: plural;` the word before the colon names no rule."""
    following = [token.type for token in body[1:]] + [""]
    return [token for token, after in zip(body, following, strict=False) if after != ":" or token.type == "PARAMETER"]


def _body_of_rule(tokens: list[Any]) -> int:
    """Where the body begins; 0 if this is no rule or named value."""
    kinds = [token.type for token in tokens]
    if kinds[:2] in (["WORD", ":"], ["PARAMETER", "="]):
        return 2
    after = kinds.index(")") + 1 if kinds[:2] == ["WORD", "("] and ")" in kinds else 0
    return after + 1 if after and kinds[after : after + 1] == [":"] else 0


def _with_brackets(tokens: Iterable[Any]) -> Iterator[tuple[Any, str]]:
    """Each token with the innermost bracket that is open after it. That of a call's arguments is "call"."""
    opened, previous = [""], ""
    for token in tokens:
        if token.type in ("(", "<", "[", "{"):
            opened.append("call" if (previous, token.type) == ("WORD", "(") else token.type)
        elif token.type in (")", ">", "]", "}") and len(opened) > 1:
            opened.pop()
        previous = token.type
        yield token, opened[-1]


def _uses(tokens: list[Any], parameters: Mapping[str, str], are_sure: bool = True) -> Iterator[Name]:
    for token, bracket in _with_brackets(tokens):
        text, key = token.value, token.value.lower()
        if token.type == "PARAMETER":
            yield Name(text, parameters.get(key, key), "parameter or named value", token.index, token.end)
        elif token.type == "WORD" and bracket not in ("<", "[", "{"):
            yield Name(text, key, RULE * (are_sure and bracket != "call"), token.index, token.end)
        elif token.type in ("ATOM", "STRING"):
            yield Name(text, article_key(unquote(text)), "", token.index, token.end)


def _wanted_in(body: list[Any]) -> Collection[str]:
    bracket = [(None, ""), *_with_brackets(body)][-1][1]
    if bracket in ("<", "[", "{") or (body and body[-1].type in ("UNIFY", "=")):
        return VALUE, PARAMETER
    return RULE, VALUE, PARAMETER, DICTIONARY if bracket == "call" else BUILT_IN
