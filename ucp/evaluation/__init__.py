"""Scoring a grammar against a treebank, and finding where it goes wrong."""

from ucp.evaluation.alignment import Alignment
from ucp.evaluation.comparison import Change, compare
from ucp.evaluation.metrics import Score, standard_scores
from ucp.evaluation.trial import Evaluation, evaluate

__all__ = ["Alignment", "Change", "Evaluation", "Score", "compare", "evaluate", "standard_scores"]
