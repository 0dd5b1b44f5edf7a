"""Builds the wheel: puts the grammars inside the `ucp` package, prepares them, and compiles the hot modules.

The compiled modules are an optional speed-up of the same source. Without a C compiler, with UCP_COMPILE=no, and in
an editable install, the package is plain Python. UCP_COMPILE=quick compiles without optimising, for tests.
Preparing is what `ucp prepare` does, and also only saves time. UCP_PREPARE=no leaves it out.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_py import build_py

MYPYC = """import os, sys
from mypyc.build import mypycify
from setuptools import setup
flags = ["--config-file=", "--ignore-missing-imports", "--follow-imports=silent"]
level = "0" if os.environ.get("UCP_COMPILE") == "quick" else "2"
modules = mypycify([*flags, *sys.argv[1:]], opt_level=level, debug_level="0", group_name="ucp.compiled")
if sys.platform == "linux":
    for module in modules:
        module.extra_compile_args += ["-fno-semantic-interposition", "-fno-plt"]
setup(name="ucp", packages=[], ext_modules=modules, script_args=["--quiet", "build_ext", "--inplace"])
"""
PREPARE = """import ucp
from ucp.ground.manifest import bundled_grammars, read_manifest
from ucp.tools.preparing import prepare
ucp.collect_seldom()
for name in bundled_grammars():
    prepare(read_manifest(name))
"""


class Build(build_py):
    def run(self) -> None:
        if self.editable_mode:
            return super().run()
        target = Path(self.build_lib)
        shutil.rmtree(target, ignore_errors=True)
        super().run()
        with tempfile.TemporaryDirectory() as cache, ThreadPoolExecutor(1) as beside:
            preparing = beside.submit(prepare_grammars, cache)
            if os.environ.get("UCP_COMPILE") != "no" and (problem := compile_modules(target)):
                self.warn(f"ucp is installed as plain Python, which is slower: {problem}")
            if problem := preparing.result():
                self.warn(f"the grammars are not all prepared, so their first runs are slower: {problem}")
            for folder, name in ("grammars", "grammars"), ("dictionaries", "dictionaries"), (cache, "prepared"):
                shutil.copytree(folder, target / "ucp" / "bundled" / name)
            (target / "ucp" / "bundled" / "prepared").chmod(0o755)  # a temporary folder is private
        return None


def prepare_grammars(cache: str) -> str | None:
    """Fill the folder with what the bundled grammars would put in a user's cache, or say why that failed."""
    if os.environ.get("UCP_PREPARE") == "no":
        return None
    return failure_of(["-B", "-c", PREPARE], Path(), UCP_CACHE=cache)


def failure_of(arguments: list[str], folder: Path, **environment: str) -> str | None:
    run = subprocess.run(
        [sys.executable, *arguments], cwd=folder, env=os.environ | environment, capture_output=True, text=True,
        errors="replace", check=False,
    )  # fmt: skip
    return ((run.stdout + run.stderr)[-2000:] or f"it ended with {run.returncode}") if run.returncode else None


def compile_modules(target: Path) -> str | None:
    """Add the compiled modules to the built package, or say why that could not be done."""
    compiler = (os.environ.get("CC") or sysconfig.get_config_var("CC") or "").split()
    if compiler and not shutil.which(compiler[0]):
        return "there is no C compiler"
    patterns = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["tool"]["ucp"]["compiled"]
    sources = [str(path) for pattern in patterns for path in sorted(Path().glob(pattern)) if path.stem != "__init__"]
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copytree(target, Path(folder, "source")))
        for arguments in ([MYPYC, *sources], ["import ucp.stages.cuparse.stages, ucp.stages.text.words.stage"]):
            if problem := failure_of(["-c", *arguments], copy):
                return problem
        for package in ("formalism", "ucp"):
            for module in (copy / package).rglob("*" + sysconfig.get_config_var("EXT_SUFFIX")):
                shutil.copy(module, target / module.relative_to(copy))
    return None


class PlatformDistribution(Distribution):
    is_compiled = False

    def has_ext_modules(self) -> bool:
        return self.is_compiled


class Wheel(bdist_wheel):
    def run(self) -> None:
        """Only the build tells whether anything was compiled, and so whether the wheel is for one platform."""
        self.run_command("build")
        built = Path(self.get_finalized_command("build_py").build_lib)
        self.distribution.is_compiled = any(built.rglob("*" + sysconfig.get_config_var("EXT_SUFFIX")))
        self.skip_build, self.root_is_pure = True, not self.distribution.is_compiled
        super().run()


setup(cmdclass={"build_py": Build, "bdist_wheel": Wheel}, distclass=PlatformDistribution)
