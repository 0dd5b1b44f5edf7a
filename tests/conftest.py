import gc
import os
import signal
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
gc.set_threshold(200_000, 10, 10)  # as in the command; by default the collector takes a third of the time

# A run in the background ignores these signals, and so would the commands that tests send them to.
signal.signal(signal.SIGINT, signal.default_int_handler)
if hasattr(signal, "SIGHUP"):
    signal.signal(signal.SIGHUP, signal.SIG_DFL)


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    """Tests never read or fill the user's cache, unless UCP_CACHE asks for one."""
    with pytest.MonkeyPatch.context() as patch:
        if "UCP_CACHE" not in os.environ:
            patch.setenv("UCP_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def grammar_folder(tmp_path_factory):
    """Writes a grammar whose first rule is `top`. `toml` adds to the manifest; each other keyword is a dictionary."""

    def write(rules, toml="", input="tokens", filter=None, **dictionaries):
        folder = tmp_path_factory.mktemp("grammar")
        lines = ["format = 1", f'input = "{input}"', 'start = "top"', 'rules = ["rules.ucp"]']
        files = {"rules.ucp": rules} | {f"{name}.dict": text for name, text in dictionaries.items()}
        if filter:
            lines.append('filter = ["filter.ucp"]')
            files["filter.ucp"] = filter
        lines += [toml, "[dictionaries]", *(f'{name} = ["{name}.dict"]' for name in dictionaries)]
        for name, text in (files | {"grammar.toml": "\n".join(lines)}).items():
            (folder / name).write_text(text, encoding="utf-8")
        return folder

    return write


@pytest.fixture
def parsed(grammar_folder):
    """The result of one line under a grammar made on the spot."""
    import ucp

    def parse(rules, text, **parts):
        (sentence,) = ucp.load(grammar_folder(rules, **parts)).parse(text)
        return sentence

    return parse


@pytest.fixture
def run_ucp():
    """Runs the real command. Its output is text, unless its input is bytes."""

    def run(*arguments, input="", env=None, **options):
        return subprocess.run(
            [sys.executable, "-m", "ucp", *map(str, arguments)],
            input=input,
            capture_output=True,
            encoding=None if isinstance(input, bytes) else "utf-8",
            env=os.environ | (env or {}),
            timeout=240,
            check=False,
            **options,
        )

    return run
