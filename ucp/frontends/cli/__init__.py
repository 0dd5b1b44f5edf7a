"""The `ucp` command. Each subcommand is the module of its name, and only wraps library functions."""

from __future__ import annotations

import contextlib
import io
import logging
import os
import signal
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from formalism.diagnostics import UcpError
from ucp.frontends.cli.common import stop_writing
from ucp.ground import interrupts
from ucp.ground.collector import collect_seldom
from ucp.ground.version import VERSION

_EXAMPLES = """\b
Examples:
  ucp parse --grammar swedish --file book.txt --format conllu
  ucp explain --grammar english "The robot moves the box"
  ucp repl --grammar swedish
  ucp new my-grammar

\b
Every command has its own --help. For completion in bash:
  eval "$(_UCP_COMPLETE=bash_source ucp)"
"""


class _Commands(click.Group):
    """Imports only the subcommand that is called."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        modules = {path.stem for path in Path(__file__).parent.glob("*.py")} - {"__init__", "common"}
        return sorted(module.rstrip("_") for module in modules)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"ucp.frontends.cli.{cmd_name}{'_' * (cmd_name == 'import')}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:  # which click would report as a failure
            sys.exit(interrupts.STATUS)
        except (ImportError, RuntimeError) as error:
            if interrupts.was_interrupted() and not isinstance(error, click.exceptions.Exit):
                sys.exit(interrupts.STATUS)
            raise


@click.group(cls=_Commands, epilog=_EXAMPLES, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION, prog_name="ucp")
def cli() -> None:
    """The Uppsala Chart Processor: a parser in which every decision has a rule that you can read and change."""
    interrupts.begin_work()


def main() -> None:
    _prepare_process()
    try:
        try:
            cli(prog_name="ucp")
        finally:
            sys.stdout.flush()
    except UcpError as error:
        click.echo(f"ucp: {error}" if not hasattr(error, "diagnostics") else str(error), err=True)
        sys.exit(2)
    except BrokenPipeError:
        stop_writing()
    except OSError as error:
        click.echo(f"ucp: {error.filename or 'standard output'}: {error.strerror or error}", err=True)
        with contextlib.suppress(OSError):
            sys.stdout.close()
        sys.exit(2)


def _prepare_process() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # at the scorer's sizes more threads only burn time
    logger = logging.getLogger("ucp")
    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("ucp: %(message)s"))
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    for name in ("SIGTERM", "SIGHUP"):  # an exit removes the drafts; under nohup a hang-up stays ignored
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) is not signal.SIG_IGN:
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    collect_seldom()
    sys.set_int_max_str_digits(0)  # counts of derivations can be very long
