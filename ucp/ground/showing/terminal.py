"""Text for a terminal: styles, the width of characters, and wrapping."""

from __future__ import annotations

import re
import textwrap
import unicodedata

_STYLES = {"bold": "1", "dim": "2", "red": "31", "green": "32", "yellow": "33", "cyan": "36"}
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")


def styled(text: str, style: str, colour: bool) -> str:
    return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if colour and text else text


def harmless(text: str) -> str:
    """One line in which no control character of a user's text can act on the terminal."""
    if text.isprintable():
        return text
    text = " ".join(text.split())
    return "".join(repr(c)[1:-1] if unicodedata.category(c) in ("Cc", "Cs") else c for c in text)


def without_controls(text: str) -> str:
    """Lines and tabs stay. Every other control character is spelled out, as in `harmless`."""
    return _CONTROLS.sub(lambda match: repr(match[0])[1:-1], text)


def columns(text: str) -> int:
    """How wide the text is on screen."""
    if text.isascii():
        return len(text)
    widths = (
        0 if unicodedata.category(c) in ("Mn", "Cf") else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text
    )
    return sum(widths)


def padded(text: str, width: int) -> str:
    return text + " " * (width - columns(text))


def wrapped(text: str, width: int, indent: str = "") -> list[str]:
    return textwrap.wrap(text, width, initial_indent=indent, subsequent_indent=indent + "  " * bool(indent))
