"""Public names: reading CoNLL-U. See docs/evaluation.md."""

from ucp.textio.treebank import read_treebank

__all__ = ["read_treebank"]
