"""Public names: fitting a scorer. See docs/training.md."""

from ucp.tools.training.training import train

__all__ = ["train"]
