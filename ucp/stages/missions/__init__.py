"""CAP: rules under scouts under missions, as a second way to control the chart. See docs/cap.md."""

from ucp.stages.missions.stage import Missions
from ucp.stages.missions.steps import Step

__all__ = ["Missions", "Step"]
