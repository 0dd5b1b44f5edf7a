"""Public names: stepping through a parse, asking why, and mending. See docs/repl.md and docs/mending.md."""

from ucp.ground.showing.steps import Step
from ucp.tools.diffing import Difference, diff
from ucp.tools.mending import Mending, Proposal, mend
from ucp.tools.stepping.breakpoints import Breakpoint
from ucp.tools.stepping.explanation import Explanation, explain
from ucp.tools.stepping.session import Session

__all__ = [
    "Breakpoint", "Difference", "Explanation", "Mending", "Proposal", "Session", "Step", "diff", "explain", "mend",
]  # fmt: skip
