"""The attributes that `[words] feats` names."""

from __future__ import annotations

from ucp.ground.manifest import Section


def shown_features(words: Section | None) -> dict[str, str]:
    """Each attribute with its feature, in the order of the output. The attribute of Number[psor] is number.psor."""
    names = sorted(words.texts("feats") if words else (), key=str.lower)
    return {attribute_of(name): name for name in names}


def attribute_of(name: str) -> str:
    return name.lower().replace("[", ".").removesuffix("]")
