"""Case dependency: a dependency stage for head-final languages, by dynamic programming."""

from ucp.stages.casedependency.stage import CaseDependency
from ucp.stages.casedependency.steps import Step

__all__ = ["CaseDependency", "Step"]
