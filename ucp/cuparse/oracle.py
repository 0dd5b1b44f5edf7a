"""Public names: how far the DTC rules can reach. See docs/cuparse.md."""

from ucp.stages.cuparse.oracle import reach

__all__ = ["reach"]
