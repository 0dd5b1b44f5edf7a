"""Tokens that are written in place of several words, as the attribute `parts` of their best reading says."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from itertools import count

from ucp.ground.results import Features, Reading, Segment, Sentence
from ucp.stages.text.readings import make_reading

_REMEMBERED = 2_000


class Splitter:
    """`readings_of` looks a form up, and `feats` gives the UD feature for an attribute."""

    def __init__(self, readings_of: Callable[[str], list[Reading]], feats: Mapping[str, str]) -> None:
        self._readings_of = readings_of
        self._feats = feats
        self._words = lru_cache(_REMEMBERED)(self._words_anew)

    def split(self, sentence: Sentence) -> Sentence:
        """Puts the words of each such token in its place. They all have its offsets."""
        segments = sentence.segments or []
        if any(segment.readings and _has_parts(segment.readings[0]) for segment in segments):
            sentence.segments = [word for segment in segments for word in self._segments(segment)]
        return sentence

    def _segments(self, token: Segment) -> list[Segment]:
        words = self._words(token.form, tuple(token.readings)) if token.readings else ()
        if not words:
            return [token]
        segments = [Segment(form, token.start, token.end, list(readings), token=token.form) for form, readings in words]
        segments[-1].spaces_after = token.spaces_after
        return segments

    def _words_anew(self, written: str, readings: tuple[Reading, ...]) -> list[tuple[str, list[Reading]]]:
        """The token's other readings count too, if they name the same words."""
        described = [(reading, list(_parts(reading.features))) for reading in readings]
        forms = [form for form, _ in described[0][1]]
        if len(forms) < 2:
            return []
        words = []
        for at, form in enumerate(forms):
            form = (
                form.upper() if written.isupper() else _capitalised(form) if not at and written[0].isupper() else form
            )
            found = (
                each
                for reading, parts in described
                if [listed for listed, _ in parts] == forms
                for each in self._readings(form, parts[at][1], reading)
            )
            words.append((form, list(dict.fromkeys(found))))
        return words

    def _readings(self, form: str, wanted: Features, whole: Reading) -> list[Reading]:
        """Those of the form that agree with what the article says of it; or else just what it says."""
        agreeing = [
            reading
            for reading in self._readings_of(form)
            if not _has_parts(reading)
            and all(atoms & reading.features.get(name, atoms) for name, atoms in wanted.items())
        ]
        return agreeing or [make_reading(form, wanted, self._feats, origins=whole.origins)]


def _has_parts(reading: Reading) -> bool:
    return "parts.2" in reading.features or "parts.2.form" in reading.features


def _parts(features: Features) -> Iterator[tuple[str, Features]]:
    """Each word's form, and its other attributes."""
    for number in count(1):
        prefix = f"parts.{number}."
        wanted = {name.removeprefix(prefix): atoms for name, atoms in features.items() if name.startswith(prefix)}
        forms = wanted.pop("form", features.get(prefix[:-1], frozenset()))
        form = min(forms, default="").strip()
        if not form:
            return
        yield form, wanted


def _capitalised(form: str) -> str:
    return form[:1].upper() + form[1:]
