"""Public names: stepping through a parse, and asking why. See docs/workbench.md."""

from ucp.ground.showing.steps import Step
from ucp.tools.stepping.breakpoints import Breakpoint
from ucp.tools.stepping.explanation import Explanation, explain
from ucp.tools.stepping.session import Session

__all__ = ["Breakpoint", "Explanation", "Session", "Step", "explain"]
