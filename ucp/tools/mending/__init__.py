"""From what should hold of a sentence to the edit that makes it hold. docs/mending.md describes it."""

from ucp.tools.mending.mending import Mending, mend
from ucp.tools.mending.proposals import Proposal

__all__ = ["Mending", "Proposal", "mend"]
