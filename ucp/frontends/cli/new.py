"""`ucp new`"""

from __future__ import annotations

import shlex
from pathlib import Path

import click

from ucp.ground.manifest import bundled_grammars

_EXAMPLES = """\b
Examples:
  ucp new my-grammar
  ucp new my-swedish --extends swedish
"""


@click.command("new", epilog=_EXAMPLES)
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.option("--extends", metavar="NAME|FOLDER", help="Build on this grammar, and copy nothing from it.")
def command(folder: Path, extends: str | None) -> None:
    """Start a grammar in FOLDER: a small one that works, or an extension of another."""
    from ucp.ground.showing.terminal import harmless
    from ucp.tools.authoring import new_grammar

    for path in new_grammar(folder, extends):
        print(harmless(f"wrote {path}"))
    name = harmless(shlex.quote(f"./{folder}" if str(folder) in bundled_grammars() else str(folder)))
    print("Try:")
    if extends is None:
        print(f'  ucp parse --grammar {name} "The cat sees the birds."')
    print(f"  ucp check --grammar {name}\n  ucp test --grammar {name}")
