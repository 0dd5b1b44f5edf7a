"""Case dependency: a dependency stage for head-final languages, by dynamic programming."""

from ucp.casedependency.stage import CaseDependency
from ucp.casedependency.steps import Step

__all__ = ["CaseDependency", "Step"]
