"""`ucp test`"""

from __future__ import annotations

import sys
from pathlib import Path

import click

from formalism.diagnostics import Diagnostic
from ucp.frontends.cli import common

_EXAMPLES = """\b
Examples:
  ucp test --grammar my-grammar
  ucp test --grammar swedish --dictionary mine.dict

Each example is run by rules alone and, where that can differ, in the default mode.
The exit status is 1 if an example fails. A rule without an example is no failure.
"""


@click.command("test", epilog=_EXAMPLES)
@common.grammar_option
@common.dictionary_option
@click.option("--inherited", is_flag=True, help="Also run the examples of the grammars that this one extends.")
@click.option("--quick", is_flag=True, help="Do not look for rules that no example exercises.")
@click.option("--rules-only", is_flag=True, help="Do not run the examples in the default mode too.")
def command(grammar: str, dictionaries: tuple[Path, ...], inherited: bool, quick: bool, rules_only: bool) -> None:
    """Run the #+ and #- examples beside rules and articles, and list the rules that no example exercises."""
    from ucp.ground.showing.page import counted
    from ucp.tools.authoring import run_examples

    report = run_examples(grammar, dictionaries, inherited, quick, rules_only)
    for name, position in report.unexercised:
        common.print_fault(Diagnostic(position, f"no example exercises '{name}'"))
    for failure in report.failures:
        common.print_fault(failure)
    idle = f"; {counted(len(report.unexercised), 'rule')} not exercised" if report.unexercised else ""
    print(f"{counted(len(report.examples), 'example')}, {len(report.failures)} failed{idle}")
    sys.exit(1 if report.failures else 0)
