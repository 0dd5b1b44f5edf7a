"""setup.py on a tiny project. A file with the name of a compiled module stands in for compiling."""

import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest

PROJECT = """
[project]
name = "tiny"
version = "1"
[tool.setuptools]
packages = ["ucp"]
package-data = {ucp = ["*"]}
"""


@pytest.mark.parametrize("is_compiled", [False, True])
def test_only_a_wheel_with_compiled_modules_has_a_platform_tag(tmp_path, is_compiled):
    pytest.importorskip("setuptools.command.bdist_wheel")
    shutil.copy(Path(__file__).parents[1] / "setup.py", tmp_path)
    (tmp_path / "pyproject.toml").write_text(PROJECT)
    for folder in ("ucp", "grammars", "dictionaries"):
        (tmp_path / folder).mkdir()
    module = "ucp/module" + (sysconfig.get_config_var("EXT_SUFFIX") if is_compiled else ".py")
    (tmp_path / module).touch()
    build = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=tmp_path, env=os.environ | {"CC": "no-compiler"}, check=True)
    (wheel,) = (tmp_path / "dist").iterdir()
    assert wheel.name.endswith("-py3-none-any.whl") != is_compiled
    with zipfile.ZipFile(wheel) as archive:
        assert module in archive.namelist()
