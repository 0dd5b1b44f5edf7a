"""What CSV and JSON Lines have in common: finding the text and the id among a record's fields."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence

from formalism.diagnostics import InputError, did_you_mean

TEXT, ID = "text", "id"
"""The fields that are used if none is named."""


def field_named(wanted: str, names: Iterable[str]) -> str | None:
    """The name as it is written: exactly, or else apart from case, composition and the blanks around it."""
    names = list(names)
    return wanted if wanted in names else next((name for name in names if _plain(name) == _plain(wanted)), None)


def missing(place: str, what: str, wanted: str, names: Sequence[str], option: str) -> InputError:
    shown = ", ".join(repr(name[:40]) for name in names[:20]) + ", …" * (len(names) > 20)
    return InputError(
        f"{place}: there is no {what} '{wanted}', only {shown or 'none'}. Name one with {option}. "
        f"{did_you_mean(wanted, filter(str.isprintable, names[:1000]))}".rstrip()
    )


def _plain(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())
