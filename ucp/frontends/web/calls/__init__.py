"""What the page can ask for. Each call wraps the library, and gives JSON. There is a module for each view."""

from ucp.frontends.web.calls import changing, corpus, parsing, stepping  # noqa: F401 - they register their calls
from ucp.frontends.web.calls.registry import CALLS

__all__ = ["CALLS"]
