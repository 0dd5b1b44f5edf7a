"""What `mend` found, and the saving of it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from pathlib import Path

from formalism.diagnostics import UcpError
from formalism.facts import read_fact
from ucp.ground.showing.page import Page, counted
from ucp.tools.diffing import difference
from ucp.tools.editing.workspace import Workspace
from ucp.tools.holding import Findings, holds
from ucp.tools.mending.bench import Bench, Outcome
from ucp.tools.mending.causes import overruled
from ucp.tools.mending.edits import Edit, file_for
from ucp.tools.mending.proposals import Proposal

_CHANGES_SHOWN = 2


@dataclass
class Mending:
    """What `mend` found. Printing it gives what `ucp mend` shows."""

    text: str
    workspace: Workspace = field(repr=False)
    causes: dict[str, list[str]] = field(default_factory=dict)
    """For each fact, why it does not hold. Nothing, if it does."""
    proposals: list[Proposal] = field(default_factory=list)
    """From narrow to general."""
    notes: list[str] = field(default_factory=list)
    corpus_size: int | None = None
    before: Outcome = field(default_factory=dict, repr=False)

    @property
    def is_needed(self) -> bool:
        return any(self.causes.values())

    def proposal(self, number: int) -> Proposal:
        if not 1 <= number <= len(self.proposals):
            raise UcpError(f"there is no proposal {number}: mend found {len(self.proposals)}")
        return self.proposals[number - 1]

    def apply(self, number: int = 1) -> None:
        """Make a proposal's changes in memory."""
        proposal = self.proposal(number)
        self.workspace.make(proposal.edit.patch())
        # It was tried as the last of all rules. Where rules conflict, its real place decides.
        rivals = overruled(self.before, proposal.outcome)
        if rivals and not self._holds():
            self.workspace.undo()
            raise UcpError(
                f"the rule {rivals[0]} comes later than the mends, and would overrule this one. Nothing was written."
                " List the files in mends/ last in grammar.toml, or change that rule."
            )

    def _holds(self) -> bool:
        bench = Bench(self.workspace)
        (outcome,) = bench.parse(bench.read(self.text, Edit()), Edit())
        return all(holds(read_fact(fact), [Findings(each)]) for fact in self.causes for each in outcome.values())

    def save(self, number: int = 1) -> list[Path]:
        """Write a proposal, by default the narrowest, into the grammar. Gives the files."""
        if not self.is_needed:
            return []
        self.apply(number)
        return self.workspace.save()

    def show(self, page: Page, only: int | None = None) -> None:
        """With `only`, of the other proposals just the gist is shown."""
        page.wrap((self.text, "bold"))
        for fact, causes in self.causes.items():
            page.line(("✗ ", "red") if causes else ("✓ ", "green"), fact, ("" if causes else "  holds already", "dim"))
            for cause in causes:
                page.wrap("    ", cause)
        for note in self.notes:
            page.wrap((note, "yellow"))
        if self.proposals:
            self._show_effect(page, self.proposal(only or 1))
        for number, proposal in enumerate(self.proposals, 1):
            self._show_proposal(page, number, proposal, only in (None, number))

    def __str__(self) -> str:
        self.show(page := Page())
        return str(page)

    def _show_effect(self, page: Page, proposal: Proposal) -> None:
        changes = {mode: difference(self.before[mode], after) for mode, after in proposal.outcome.items()}
        found = {mode: each for mode, each in changes.items() if each}
        is_alike = len(found) == len(changes) and len({each.gist for each in found.values()}) == 1
        for mode, each in list(found.items())[: 1 if is_alike else None]:
            page.heading("The mended parse" + f", {mode}" * (not is_alike))
            each.show_changes(page)

    def _show_proposal(self, page: Page, number: int, proposal: Proposal, in_full: bool) -> None:
        edit = proposal.edit
        parts = [counted(len(each), noun) for each, noun in ((edit.articles, "article"), (edit.rules, "rule")) if each]
        title = f"Proposal {number}: {' and '.join(parts) or 'only take the earlier mend away'}"
        if proposal.changed is not None:
            title += f"; changes {len(proposal.changed)} of {counted(self.corpus_size or 0, 'other sentence')}"
        page.heading(title)
        texts = [("the main dictionary", text) for text in edit.articles]
        texts += [(file_for(stage), text) for stage, text in edit.links().items()]
        for place, text in texts if in_full else ():
            page.line((f"  # In {place}:", "dim"))
            for line in text.split("\n"):
                page.line("  ", (line, "dim" if line.lstrip().startswith("#") else ""))
        for _, text in () if in_full else texts:
            page.wrap("  ", " ".join(re.findall(r"^ *# (?:Mend: )?(.*)", text, re.MULTILINE)))
        for each in (proposal.changed or [])[:_CHANGES_SHOWN]:
            page.clipped_line(("  changes: ", "yellow"), " ".join(each.text.split()))
            page.clipped_line(" " * 11, (each.gist, "dim"))
