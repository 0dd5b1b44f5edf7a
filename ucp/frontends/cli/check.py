"""`ucp check`"""

from __future__ import annotations

import sys
from pathlib import Path

import click

from ucp.frontends.cli import common

_EXAMPLES = """\b
Examples:
  ucp check --grammar my-grammar
  ucp check --grammar swedish --dictionary mine.dict

The exit status is 1 if there is a fault.
"""


@click.command("check", epilog=_EXAMPLES)
@common.grammar_option
@common.dictionary_option
def command(grammar: str, dictionaries: tuple[Path, ...]) -> None:
    """List every fault of a grammar as file:line:column.

    It finds syntax errors, undefined and unused rules, attributes that are tested but never set, and articles
    that are duplicates, give no word or have a value that no rule knows.
    """
    from ucp.ground.showing.page import counted
    from ucp.tools.authoring import check

    faults = check(grammar, dictionaries)
    for fault in faults:
        common.print_fault(fault)
    print(counted(len(faults), "fault") if faults else "no faults")
    sys.exit(1 if faults else 0)
