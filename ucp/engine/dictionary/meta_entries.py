"""What the meta-entries of a dictionary's files say. docs/formalism.md lists them."""

from __future__ import annotations

from typing import NamedTuple

from formalism.diagnostics import Diagnostic, GrammarError, did_you_mean
from formalism.procedural import nodes
from ucp.engine.rulebook import RuleBook

_WORDS = {"key": "key_attribute", "headword": "headword_attribute", "multiword": "words_attribute"}
_FLAGS = {"longer": "longer", "fold": "folds"}
_BODIES = {"on-match": "on_match", "after": "after", "new-word": "new_word", "amend": "amend", "irregular": "irregular"}
_NAMES = (*_WORDS, *_FLAGS, *_BODIES, "otherwise", "include", "further", "replace", "firm")


class Otherwise(NamedTuple):
    """What to start if no edge passes `test`; without a test, if no article succeeded."""

    test: str | None
    body: nodes.Operation


class MetaEntries:
    def __init__(self, files: list[list[nodes.MetaEntry]], rules: RuleBook, faults: list[Diagnostic]) -> None:
        self.key_attribute = "char"
        self.headword_attribute: str | None = None
        self.words_attribute: str | None = None
        self.longer = True
        self.folds = False
        self.on_match: nodes.Operation | None = None
        self.after: nodes.Operation | None = None
        self.new_word: nodes.Operation | None = None
        self.amend: nodes.Operation | None = None
        self.irregular: nodes.Operation | None = None
        self.further: nodes.Call | None = None
        """Its argument stands in for the stem."""
        self.otherwise: list[Otherwise] = []
        self.includes: list[nodes.Call] = []
        """The names of the dictionaries whose articles it also has."""
        self.replacing: set[int] = set()
        self.firm: dict[int, bool] = {}
        """These two are about single files, by their numbers."""
        self._rules = rules
        self._test_calls: list[nodes.Operation] = []
        for number, entries in enumerate(files):
            for entry in entries:
                try:
                    self._take(entry, number)
                except GrammarError as error:
                    faults += error.diagnostics

    def operations(self) -> list[nodes.Operation]:
        bodies = [getattr(self, name) for name in _BODIES.values()]
        bodies += [self.further, *(otherwise.body for otherwise in self.otherwise), *self._test_calls]
        return [body for body in bodies if body is not None]

    def _take(self, entry: nodes.MetaEntry, file_number: int) -> None:
        place = entry.body.position, entry.body.width
        if entry.name in _WORDS:
            setattr(self, _WORDS[entry.name], self._word(entry))
        elif entry.name in _FLAGS:
            setattr(self, _FLAGS[entry.name], self._yes(entry))
        elif entry.name in _BODIES:
            setattr(self, _BODIES[entry.name], self._rules.bound(entry.body, {}))
        elif entry.name == "replace":
            self.replacing.update([file_number] if self._yes(entry) else [])
        elif entry.name == "firm":
            self.firm[file_number] = self._yes(entry)
        elif entry.name == "include":
            self.includes.append(nodes.Call(*place, self._word(entry)))
        elif entry.name == "further":
            self.further = nodes.Call(*place, self._word(entry), (nodes.Atoms(*place, ("stem",)),))
        elif entry.name == "otherwise":
            test = entry.test.atoms[0].lower() if entry.test else None
            if entry.test and test:
                self._test_calls.append(nodes.Call(entry.test.position, entry.test.width, test))
            self.otherwise.append(Otherwise(test, self._rules.bound(entry.body, {})))
        else:
            hint = did_you_mean(entry.name, _NAMES) or f"The meta-entries are: {', '.join(_NAMES)}."
            raise self._rules.fault(entry.position, f"unknown meta-entry ':{entry.name}'", hint)

    def _word(self, entry: nodes.MetaEntry) -> str:
        if not isinstance(entry.body, nodes.Call) or entry.body.arguments:
            raise self._rules.fault(entry.body.position, f"expected a single word after ':{entry.name}'")
        return entry.body.name

    def _yes(self, entry: nodes.MetaEntry) -> bool:
        if self._word(entry) not in ("yes", "no"):
            raise self._rules.fault(entry.body.position, f"expected 'yes' or 'no' after ':{entry.name}'")
        return self._word(entry) == "yes"
