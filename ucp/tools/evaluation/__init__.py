"""Scoring a grammar against a treebank, and finding where it goes wrong."""

from ucp.tools.evaluation.alignment import Alignment
from ucp.tools.evaluation.comparison import Change, compare
from ucp.tools.evaluation.metrics import Score, standard_scores
from ucp.tools.evaluation.trial import Evaluation, evaluate

__all__ = ["Alignment", "Change", "Evaluation", "Score", "compare", "evaluate", "standard_scores"]
