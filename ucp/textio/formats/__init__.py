"""Output formats. Each module has `render(sentence, context)`, and may have a `HEADER`, a `FOOTER` and
`open_document(name, first)`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from importlib import import_module

from formalism.diagnostics import UcpError
from ucp.ground.results import Sentence
from ucp.textio.formats.context import Context

__all__ = ["FORMATS", "Context", "Format", "render", "rendered"]

FORMATS = ("tree", "conllu", "json", "penman", "dot", "html")


class Format:
    def __init__(self, name: str) -> None:
        if name not in FORMATS:
            raise UcpError(f"unknown format '{name}': choose one of {', '.join(FORMATS)}")
        self._module = import_module(f"ucp.textio.formats.{name}")
        self.header: str = getattr(self._module, "HEADER", "")
        self.footer: str = getattr(self._module, "FOOTER", "")

    def render(self, sentence: Sentence, context: Context) -> str:
        text: str = self._module.render(sentence, context)
        return text

    def open_document(self, name: str, first: str) -> str:
        """The output of a file's first sentence, with the format's mark for a new document if it has one."""
        return str(self._module.open_document(name, first)) if hasattr(self._module, "open_document") else first


def rendered(
    sentences: Iterable[Sentence], format: str, colour: bool = False, width: int = 80, confidence: bool = False
) -> Iterator[str]:
    """The output piece by piece, as the sentences come."""
    chosen = Format(format)
    yield chosen.header
    for number, sentence in enumerate(sentences, 1):
        yield chosen.render(sentence, Context(number, colour, width, confidence))
    yield chosen.footer


def render(sentences: Sentence | Iterable[Sentence], format: str = "tree", *, confidence: bool = False) -> str:
    """Results as `ucp parse --format` prints them."""
    return "".join(
        rendered([sentences] if isinstance(sentences, Sentence) else sentences, format, confidence=confidence)
    )
