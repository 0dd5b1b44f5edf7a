"""Runs a whole process on one core, and measures its processor time and peak memory."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

UCP = (sys.executable, "-P", "-m", "ucp")  # the installed package, also in a checkout


class Measure(NamedTuple):
    seconds: float
    mebibytes: float
    output: str


def measure(command: Sequence[str | Path], input: Path, folder: Path, **variables: str) -> Measure:
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"} | variables
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its byte code
    with input.open("rb") as source, (folder / "out").open("wb") as out, (folder / "err").open("wb") as err:
        process = subprocess.Popen(command, stdin=source, stdout=out, stderr=err, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{(folder / 'err').read_text()}")
    peak = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
    return Measure(usage.ru_utime + usage.ru_stime, peak, (folder / "out").read_text(encoding="utf-8"))


def median_run(runs: Sequence[Measure]) -> Measure:
    return sorted(runs)[len(runs) // 2]
