"""What may follow on a command line."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import islice

from formalism.diagnostics import UcpError
from ucp.frontends.repl.commands import COMMANDS, command_named
from ucp.operators import OPERATORS
from ucp.tools.editing.definitions import places_of
from ucp.tools.stepping.session import Session

_MOST_HEADWORDS = 200


def completions(session: Session, line: str) -> tuple[str, list[str]]:
    """The word that the line ends in, and the names that begin so."""
    begun = re.split(r"[^\w.+\-]", line)[-1]
    words = line[: len(line) - len(begun)].split()
    try:
        kinds = command_named(words[0]).completes if words else ("COMMAND",)
        if words[1:] == ["in"] and "PLACE" in kinds:
            kinds = ("PLACE",)
        elif len(words) != 2 or words[1] != "in":
            kinds = tuple(kind for kind in kinds if kind != "PLACE")
        names = {name for kind in kinds for name in _names(session, kind, begun) if name.startswith(begun)}
    except UcpError:
        names = set()
    return begun, sorted(names)


def _names(session: Session, kind: str, begun: str) -> Iterable[str]:
    parser = session.parser
    match kind:
        case "COMMAND":
            return COMMANDS
        case "RULE":
            return parser.rule_names
        case "OPERATOR":
            return OPERATORS
        case "STAGE":
            return parser.pipeline.pass_names
        case "PLACE":
            return [place.name for place in places_of(parser)]
        case "WORD":
            return re.findall(r"[\w\-]+", session.text)
        case "HEADWORD":
            return _headwords(session, begun) if begun else ()
    return [kind]


def _headwords(session: Session, begun: str) -> Iterable[str]:
    """A key may be shorter than what has been typed of its headword."""
    for dictionary in session.parser.grammar.dictionaries.values():
        keys = [*(begun[:length] for length in range(1, len(begun))), *islice(dictionary.keys(begun), _MOST_HEADWORDS)]
        yield from (article.headword for key in keys for article in dictionary.articles(key))
