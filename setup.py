"""Puts the grammars and dictionaries inside the `ucp` package when a wheel is built."""

import shutil
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py


class BuildWithData(build_py):
    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            bundled = Path(self.build_lib, "ucp", "bundled")
            shutil.rmtree(bundled, ignore_errors=True)
            for folder in ("grammars", "dictionaries"):
                shutil.copytree(folder, bundled / folder)


setup(cmdclass={"build_py": BuildWithData})
