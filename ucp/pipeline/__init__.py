"""The list of stages that a grammar's manifest asks for. `Settings` is public here."""

from ucp.ground.settings import Settings

__all__ = ["Settings"]
