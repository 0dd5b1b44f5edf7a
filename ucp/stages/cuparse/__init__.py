"""The CUPARSE stages: lexical disambiguation, path generation, tree construction and case assignment."""

from ucp.stages.cuparse.control import Trace
from ucp.stages.cuparse.stages import Stages
from ucp.stages.cuparse.steps import Observer, Step, WindowView

__all__ = ["Observer", "Stages", "Step", "Trace", "WindowView"]
