"""A Pygments lexer for each notation. Installing the package registers them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pygments.lexer import Lexer
from pygments.token import Text, string_to_tokentype

from ucp.frontends.highlighting.patterns import SCOPES, scan


class _ScanningLexer(Lexer):  # type: ignore[misc]
    aliases: list[str]

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, Any, str]]:
        done = 0
        for start, end, scope in scan(self.aliases[0], text):
            if start > done:
                yield done, Text, text[done:start]
            yield start, string_to_tokentype(SCOPES[scope].pygments), text[start:end]
            done = end
        if done < len(text):
            yield done, Text, text[done:]


class RuleLexer(_ScanningLexer):
    name, aliases, filenames = "UCP rules", ["ucp"], ["*.ucp"]


class DictionaryLexer(_ScanningLexer):
    name, aliases, filenames = "UCP dictionary", ["ucp-dict"], ["*.dict"]


class CuparseLexer(_ScanningLexer):
    name, aliases, filenames = "CUPARSE", ["cuparse"], ["*.links", "*.rules", "*.orders"]


class CapLexer(_ScanningLexer):
    name, aliases, filenames = "CAP", ["ucp-cap"], ["*.cap"]


class DependencyLexer(_ScanningLexer):
    name, aliases, filenames = "UCP dependency dictionary", ["ucp-dep"], ["*.dep"]
