"""Reads whole rule and dictionary files, and reports all their faults in one run."""

from __future__ import annotations

import re
from typing import Any

from sly.lex import Token

from formalism.diagnostics import Diagnostic, GrammarError
from formalism.parsing import UnexpectedToken, statements_of
from formalism.procedural import nodes
from formalism.procedural.lexer import ProceduralLexer, unquote
from formalism.procedural.parser import ProceduralParser, SyntaxFault
from formalism.source import Source

MAX_NESTING = 100
_MAX_FAULTS = 200
_VALUE = {"ATOM", "STRING", "PARAMETER", "VARIABLE", "<", "{", "["}
_KEYS = {"SPLIT_KEY", "STRING", "WORD", "NOT", "IF", "THEN", "ELSE"}
_GROUPS = (
    ("an operation", _VALUE | {"WORD", "NOT", "IF", "("}),
    ("a value", _VALUE),
    ("a key", _KEYS | {"OTHERWISE"}),
    ("an attribute", {"WORD", "NOT", "IF", "THEN", "ELSE"}),
    ("an atom", {"ATOM", "STRING", "PARAMETER"}),
    ("a name", {"WORD"}),
)
_SHORT = {"SPLIT_KEY": "k", "WORD": "w", "ATOM": "a", "(": "(", ")": ")", ",": ",", ";": ";"}
_PLAIN_CALL = r"w(\([wa](,[wa])*\))?"
_PLAIN_ARTICLE = re.compile(f"[kw]{_PLAIN_CALL}(,{_PLAIN_CALL})*;")
_SPELLINGS = {"UNIFY": "':=:'", "BOTH": "'//'", "PARAMETER": "a $name"}


def read_rules(source: Source, faults: list[Diagnostic] | None = None) -> list[nodes.Definition]:
    """The definitions of a `.ucp` file. Faults are added to `faults` if it is given, and raised if not."""
    return _read(source, "IN_RULES", faults)


def read_dictionary(source: Source, faults: list[Diagnostic] | None = None) -> list[nodes.Entry]:
    """The articles and meta-entries of a `.dict` file. Faults are treated as in `read_rules`."""
    return _read(source, "IN_DICTIONARY", faults)


def _read(source: Source, kind: str, faults: list[Diagnostic] | None) -> list[Any]:
    parser, found, statements = ProceduralParser(source), [], []
    leader = Token()
    leader.type, leader.value, leader.lineno, leader.index, leader.end = kind, "", 1, 0, 0
    for tokens in statements_of(ProceduralLexer().tokenize(source.text)):
        try:
            plain = _plain_article(source, tokens) if kind == "IN_DICTIONARY" else None
            statement = plain or _statement(parser, leader, tokens)
            if len(tokens) > MAX_NESTING and _depth(statement) > MAX_NESTING:
                raise SyntaxFault(tokens[0].index, f"this nests more than {MAX_NESTING} levels deep")
            statements.append(statement)
        except SyntaxFault as fault:
            found.append(source.diagnostic(source.position(fault.offset), fault.message))
        except UnexpectedToken as fault:
            found.append(_unexpected(source, tokens, fault))
        if len(found) >= _MAX_FAULTS:
            break
    if faults is not None:
        faults.extend(found)
    elif found:
        raise GrammarError(*found)
    return statements


def _statement(parser: ProceduralParser, leader: Any, tokens: list[Any]) -> Any:
    """A further key with its operation is read as an article of its own, and so is what is left without them."""
    is_article = leader.type == "IN_DICTIONARY" and tokens[0].type in _KEYS and tokens[-1].type == ";"
    first, *others = _declarations(tokens[:-1]) if is_article else [tokens]
    further = [part for part in others if len(part) > 2 and part[1].type in _KEYS and part[2].type == ":"]
    if not further:
        return parser.parse_statement([leader, *tokens])
    rest = [token for part in others if part not in further for token in part]
    article = parser.parse_statement([leader, *first, *rest, tokens[-1]])
    article.further = tuple(parser.parse_statement([leader, key, *body, tokens[-1]]) for _, key, _, *body in further)
    return article


def _declarations(tokens: list[Any]) -> list[list[Any]]:
    """The tokens, cut before each comma that is in no bracket."""
    parts: list[list[Any]] = [[]]
    depth = 0
    for token in tokens:
        depth += (token.type in ("(", "[")) - (token.type in (")", "]"))
        if token.type == "," and not depth:
            parts.append([])
        parts[-1].append(token)
    return parts


def _plain_article(source: Source, tokens: list[Any]) -> nodes.ArticleEntry | None:
    """`key rule;` and `key rule(name, 'atom), rule;` are most of a large dictionary, and need no parser."""
    if not _PLAIN_ARTICLE.fullmatch("".join([_SHORT.get(token.type, "?") for token in tokens])):
        return None
    key, first, end = tokens[0], tokens[1], tokens[-1]
    calls: list[nodes.Operation] = []
    at = 1
    while at < len(tokens):
        name, last, arguments = tokens[at], at, []
        while tokens[at + 1].type == "(" and tokens[last].type != ")":
            last += 1
            if (token := tokens[last]).type in ("WORD", "ATOM"):
                place = source.position(token.index), token.end - token.index
                arguments.append(nodes.Atoms(*place, (unquote(token.value),)))
        width = tokens[last].end - name.index
        calls.append(nodes.Call(source.position(name.index), width, name.value.lower(), tuple(arguments)))
        at = last + 2
    body = nodes.Conjunction(calls[0].position, tokens[-2].end - first.index, tuple(calls)) if calls[1:] else calls[0]
    stem, _, ending = key.value.partition("|")
    return nodes.ArticleEntry(source.position(key.index), end.end - key.index, stem, stem + ending, body)


def _depth(node: nodes.ProceduralNode) -> int:
    depth, level = 0, [node]
    while level:
        depth, level = depth + 1, [child for parent in level for child in nodes.children(parent)]
    return depth


def _unexpected(source: Source, tokens: list[Any], fault: UnexpectedToken) -> Diagnostic:
    token, wanted = fault.token, _describe(fault.expected)
    if token is None:
        return source.diagnostic(source.position(tokens[-1].end), f"expected {wanted}, found the end of the file")
    position = source.position(token.index)
    hint = ""
    if token.type == "STRAY":
        hint = {'"': "This string is not closed on its line.", "'": "An atom follows its quote at once."}.get(
            token.value, "A key or atom with such characters goes in plain double quotes."
        )
    elif token.type == "WORD" and "ATOM" in fault.expected:
        hint = f"An atom begins with a quote: '{token.value[:40]}"
    elif ";" in fault.expected and position.column == 1:
        hint = "Is a ';' missing at the end of the line before?"
    return source.diagnostic(position, f"expected {wanted}, found {token.value[:40]!r}", hint)


def _describe(expected: set[str]) -> str:
    names = []
    for name, group in _GROUPS:
        if group <= expected:
            names.append(name)
            expected = expected - group
    names += sorted(_SPELLINGS.get(kind, f"'{kind.lower()}'") for kind in expected)
    return " or ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
