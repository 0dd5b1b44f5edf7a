"""Public names: scorers. See docs/ranking.md."""

from ucp.ground.scores import Scorer, Scores
from ucp.stages.ranking import read_scorer

__all__ = ["Scorer", "Scores", "read_scorer"]
