"""What the stages of one parser are made from."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar

from ucp.ground.manifest import Manifest
from ucp.ground.scores import Scorer
from ucp.ground.settings import Settings
from ucp.ground.showing.sources import Sources

_Part = TypeVar("_Part")


class Setup:
    """`load_scorer` gives the scorer that the manifest names."""

    def __init__(
        self, manifest: Manifest, settings: Settings, load_scorer: Callable[[Manifest], Scorer | None] = lambda _: None
    ) -> None:
        self.manifest = manifest
        self.settings = settings
        self.sources = Sources(manifest)
        self.parts: dict[object, Any] = {}
        self._load_scorer = load_scorer

    def shared(self, make: Callable[[Setup], _Part]) -> _Part:
        """`make(self)`, made once for all the stages that ask for it."""
        if make not in self.parts:
            self.parts[make] = make(self)
        part: _Part = self.parts[make]
        return part

    def variant(self, settings: Settings) -> Setup:
        """Under other settings, with the parts that have been made so far."""
        setup = Setup(self.manifest, settings, lambda manifest: self.scorer or self._load_scorer(manifest))
        setup.sources, setup.parts = self.sources, dict(self.parts)
        return setup

    @cached_property
    def scorer(self) -> Scorer | None:
        return None if self.settings.rules_only else self.settings.scorer or self._load_scorer(self.manifest)
