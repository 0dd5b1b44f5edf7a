"""Public names: the type of `parser.reader`. See docs/running-text.md."""

from ucp.stages.text.words.reader import Reader

__all__ = ["Reader"]
