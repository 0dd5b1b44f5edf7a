"""Says in words what stopped a window rule: the condition, and what it saw in each window."""

from __future__ import annotations

import re
from collections.abc import Iterator

from formalism.cuparse.syntax import Term
from ucp.ground.results import Features
from ucp.ground.showing.attempts import Stop
from ucp.ground.showing.page import clipped, quoted
from ucp.ground.showing.sources import Sources
from ucp.stages.cuparse.compiler.windows import OFFSETS
from ucp.stages.cuparse.tries import RuleTry, WindowView

_PIECE = re.compile(r'"(?:[^"\\]|\\.)*"|(?P<opens>[(\[{])|(?P<closes>[)\]}])|(?P<ends>&|;|->|#)|.')
_LONGEST_CONDITION = 70
_MOST_FEATURES = 5
_ALWAYS_SHOWN = ("upos", "form")
_DEPENDENTS = "has"


def window_stop(step: RuleTry, condition: Term, passed: int, subject: int | None, sources: Sources) -> Stop:
    """`subject` is the word that the rule would have attached."""
    asked: dict[str, dict[str, bool]] = {}
    for window, feature, must_be_there in _questions(condition, {*OFFSETS, *step.windows}, "", True):
        features = asked.setdefault(window, {})
        features[feature] = features.get(feature, False) or must_be_there
    facts = "; ".join(_fact(window, _view(step, window), features) for window, features in asked.items() if window)
    written = as_written(condition, sources)
    reason = f"{clipped(written, _LONGEST_CONDITION)} fails" + f": {facts}" * bool(facts)
    is_clash = len(asked) > 1 and _compares_windows(condition)
    first = _view(step, next(iter(asked), ""))
    is_apt = is_clash or (first is not None and (condition.kind == "call" or first.id != subject))
    return Stop(reason, condition.position, len(written), step.link.name, passed, is_clash, is_apt)


def as_written(term: Term, sources: Sources) -> str:
    """The condition as its line has it. Terms know where they start, but not where they end."""
    position, last = term.position, term
    while last.kind in ("and", "or") and last.parts:
        last = last.parts[-1]
    text = sources.source(position.file).line(position.line)[position.column - 1 :]
    is_on_line = last.position[:2] == position[:2] and last.position.column >= position.column
    start = last.position.column - position.column if is_on_line else 0
    depth = 0
    for piece in _PIECE.finditer(text):
        depth += bool(piece["opens"]) - bool(piece["closes"])
        if piece.start() > start and (depth < 0 or (depth == 0 and piece["ends"])):
            return text[: piece.start()].rstrip()
    return text.rstrip()


def tag_of(features: Features) -> str:
    return "|".join(sorted(features.get("upos") or features.get("deprel") or ()))


def _questions(term: Term, windows: set[str], window: str, is_positive: bool) -> Iterator[tuple[str, str, bool]]:
    """Each window and feature that a term asks about, and whether the feature's absence could make it fail."""
    parts = term.parts
    if term.kind in ("match", "feature"):
        window = parts[0].text if parts[0].kind == "name" and parts[0].text in windows else ""
        yield window, term.text.lower(), is_positive
    elif term.kind == "name" and term.text in windows and not window:
        yield term.text, "", False
    elif term.kind == "compare":
        yield window, parts[0].text.lower(), is_positive and term.text in ("=", "?")
    elif term.kind == "call" and term.text.endswith(_DEPENDENTS):
        yield window, _DEPENDENTS, True
        return
    for part in parts:
        yield from _questions(part, windows, window, is_positive != (term.kind == "not"))


def _compares_windows(term: Term) -> bool:
    return term.kind == "feature" or any(map(_compares_windows, term.parts))


def _view(step: RuleTry, window: str) -> WindowView | None:
    """`+1` and `+` are one window."""
    views = (view for name, view in step.windows.items() if OFFSETS.get(name, name) == OFFSETS.get(window, window))
    return next(views, None)


def _fact(window: str, view: WindowView | None, asked: dict[str, bool]) -> str:
    if view is None:
        return f"{window} is empty"
    readings = " or ".join(dict.fromkeys(_reading(features, asked) for features in view.readings))
    dependents = f", with {' and '.join(dict.fromkeys(view.dependents)) or 'no dependents'}" * (_DEPENDENTS in asked)
    return f"{window} is {quoted(view.form)} ({readings}{dependents})"


def _reading(features: Features, asked: dict[str, bool]) -> str:
    names = [name for name in asked if name and name not in (*_ALWAYS_SHOWN, _DEPENDENTS)]
    values = [f"{name}={'|'.join(sorted(features[name]))}" for name in names if features.get(name)]
    values += [f"no {name}" for name in names if asked[name] and not features.get(name)]
    return ", ".join([tag_of(features), *values[:_MOST_FEATURES]])
