"""Public names: fitting a scorer. See docs/ranking.md."""

from ucp.tools.training.training import train

__all__ = ["train"]
