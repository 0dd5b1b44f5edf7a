"""Does a mend hold in both modes, carry over to a sibling sentence, and leave other text alone?

    python benchmarks/mending.py TEXT_FILE

Each case has two analyses, and mend is asked for one that the parser did not choose. The mend is saved in an extension
of its own, and everything is then measured with that grammar as it is on disk. The first 200 sentences of the file are
the other text.
"""

from __future__ import annotations

import sys
import tempfile
import time
import tomllib
from itertools import islice
from pathlib import Path

import ucp
from formalism.decoding import read_file
from formalism.facts import read_fact
from ucp.tools.diffing import difference
from ucp.tools.holding import Findings, holds
from ucp.tools.modes import finished, pipelines_of
from ucp.workbench import mend

CASES = tomllib.loads(Path(__file__).with_name("mending.toml").read_text(encoding="utf-8"))["case"]
OTHERS, MOST_CHANGED = 200, 2


class Grammar:
    def __init__(self, grammar: str | Path) -> None:
        self.parser = ucp.load(grammar)
        self._pipelines = pipelines_of(self.parser, networks=False)

    def parses(self, sentences: list[ucp.Sentence]) -> list[list[ucp.Sentence]]:
        """By mode."""
        return [finished(pipeline, sentences) for pipeline in self._pipelines.values()]

    def verdicts(self, text: str, fact: str) -> list[bool]:
        by_mode = self.parses(self.parser.parse(text, stop_after="phrases"))
        return [holds(read_fact(fact), map(Findings, sentences)) for sentences in by_mode]


def main(path: str) -> None:
    ucp.collect_seldom()
    base = Grammar("swedish")
    others = list(islice(base.parser.stream(read_file(path), stop_after="phrases"), OTHERS))
    before, passed = base.parses(others), 0
    for case in CASES:
        fact, carried = next(pair for pair in case["facts"] if not base.verdicts(case["text"], pair[0])[0])
        with tempfile.TemporaryDirectory() as folder:
            began = time.process_time()
            mending = mend("swedish", case["text"], [fact], save_to=folder)
            seconds = time.process_time() - began
            if not mending.proposals:
                print(f"FAIL {case['text']}  {fact}: no proposal", flush=True)
                continue
            mending.save()
            mended = Grammar(folder)
            own, sibling = all(mended.verdicts(case["text"], fact)), all(mended.verdicts(case["sibling"], carried))
            words = others
            if mending.proposals[0].edit.articles:
                words = mended.parser.parse(
                    "\n".join(" ".join(each.text.split()) for each in others), input="lines", stop_after="phrases"
                )
            pairs = (
                pair for modes in zip(before, mended.parses(words), strict=True) for pair in zip(*modes, strict=True)
            )
            changed = len({old.start for old, new in pairs if difference(old, new)})
        is_good = own and sibling and changed <= MOST_CHANGED
        passed += is_good
        was = "held already" if all(base.verdicts(case["sibling"], carried)) else sibling
        figures = f"both modes: {own}, sibling: {was if sibling else False}, changed: {changed}, {seconds:.1f} s"
        print(f"{'ok  ' if is_good else 'FAIL'} {case['text']}  {fact}: {figures}", flush=True)
    print(f"{passed} of {len(CASES)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
