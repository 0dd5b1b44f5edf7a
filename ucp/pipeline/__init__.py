"""The list of stages that a grammar's manifest asks for."""

from ucp.textio.parser import Settings

__all__ = ["Settings"]
