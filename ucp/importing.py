"""Public names: importing the grammars of other systems. See docs/nltk.md."""

from ucp.tools.importing import import_nltk

__all__ = ["import_nltk"]
