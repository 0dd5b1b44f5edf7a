"""The one kind of value: sets of atoms, and structures of attributes that may share values."""

from ucp.ground.structures.frozen import Structure, StructureTable, StructureTooLarge, from_json
from ucp.ground.structures.values import Atoms, Attributes, Shared, Value, unify

__all__ = [
    "Atoms", "Attributes", "Shared", "Structure", "StructureTable", "StructureTooLarge", "Value", "from_json", "unify",
]  # fmt: skip
