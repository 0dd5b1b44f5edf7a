"""The CUPARSE stages: lexical disambiguation, path generation, tree construction and case assignment."""

from ucp.cuparse.control import Trace
from ucp.cuparse.stages import Stages
from ucp.cuparse.steps import Observer, Step, WindowView

__all__ = ["Observer", "Stages", "Step", "Trace", "WindowView"]
