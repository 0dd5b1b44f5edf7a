"""Public names: reading a grammar's manifest, for a corpus job. See docs/corpora.md."""

from ucp.ground.manifest import read_manifest

__all__ = ["read_manifest"]
