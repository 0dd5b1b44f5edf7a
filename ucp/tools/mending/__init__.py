"""From what should hold of a sentence to the edit that makes it hold. docs/mending.md describes it."""

from ucp.tools.mending.mending import mend
from ucp.tools.mending.proposals import Proposal
from ucp.tools.mending.report import Mending

__all__ = ["Mending", "Proposal", "mend"]
