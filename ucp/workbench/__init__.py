"""The workbench: step through a parse, ask why, and mend the grammar. docs/workbench.md describes it."""

from ucp.workbench.breakpoints import Breakpoint
from ucp.workbench.explanation import Explanation, explain
from ucp.workbench.session import Session
from ucp.workbench.steps import Step

__all__ = ["Breakpoint", "Explanation", "Session", "Step", "explain"]
