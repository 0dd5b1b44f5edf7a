"""Public names: for stepping through `parser.stages`. See docs/cuparse.md."""

from ucp.stages.cuparse.control import Trace

__all__ = ["Trace"]
