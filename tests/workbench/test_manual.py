"""docs/workbench.md and docs/repl.md say what the program does."""

import re
import shlex
from pathlib import Path

from ucp.frontends.repl.commands import COMMANDS

DOCS = Path(__file__).parents[2] / "docs"
MANUAL = "".join((DOCS / page).read_text(encoding="utf-8") for page in ("workbench.md", "repl.md"))


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", MANUAL, re.DOTALL)


def test_it_lists_every_command():
    import ucp.frontends.repl.shell  # noqa: F401 - it registers the commands

    assert COMMANDS and [name for name in COMMANDS if not re.search(rf"`{name}[ `]", MANUAL)] == []


def test_its_transcripts_are_real(run_ucp):
    for block in blocks("console"):
        call, _, transcript = block.partition("\n")
        script = "".join(re.findall(r"^ucp> (.*\n)", transcript, re.MULTILINE))
        done = run_ucp(*shlex.split(call)[2:], *["--echo"] * bool(script), input=script)
        pattern = ".*".join(map(re.escape, re.sub(r"english/(\S+):\d+", r"english/\1", transcript).split("...\n")))
        assert re.match(pattern, re.sub(r"english/(\S+):\d+", r"english/\1", done.stdout), re.DOTALL), done.stdout


def test_its_python_runs(capsys):
    (code,) = blocks("python")
    exec(code, {})
    assert "determiner" in capsys.readouterr().out
