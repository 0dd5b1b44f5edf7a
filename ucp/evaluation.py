"""Public names: scoring a grammar against a treebank. See docs/evaluation.md."""

from ucp.tools.evaluation import Evaluation, evaluate

__all__ = ["Evaluation", "evaluate"]
