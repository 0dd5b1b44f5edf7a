import os
import tempfile

import platformdirs
import pytest

import ucp
from ucp.ground.cache import cached
from ucp.ground.files import replacing


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("UCP_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_an_entry_is_built_once_for_each_content(cache):
    assert [cached("kind", [key], lambda text=text: text) for key, text in ("a1", "a2", "b3")] == ["1", "1", "3"]


@pytest.mark.parametrize("damage", [lambda data: data[:-1], lambda data: b"", lambda data: data[:-2] + b"\xff\xfe"])
def test_a_damaged_entry_is_rebuilt(cache, damage):
    cached("kind", ["key"], lambda: "first")
    (entry,) = cache.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert cached("kind", ["key"], lambda: "second") == "second"
    assert cached("kind", ["key"], lambda: "third") == "second"


def test_a_cache_that_cannot_be_written_is_no_fault(cache):
    cache.write_text("a file where the folder should be")
    assert cached("kind", ["key"], lambda: "text") == "text"


@pytest.mark.parametrize(("mode", "second"), [(0o700, "first"), (0o777, "second")])
def test_without_a_home_only_a_private_temporary_folder_is_used(tmp_path, monkeypatch, mode, second):
    (tmp_path / "home").write_text("not a folder")
    monkeypatch.delenv("UCP_CACHE")
    monkeypatch.setattr(platformdirs, "user_cache_path", lambda name: tmp_path / "home" / name)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    (tmp_path / f"ucp-cache-{os.getuid()}").mkdir()
    (tmp_path / f"ucp-cache-{os.getuid()}").chmod(mode)
    assert [cached("kind", ["key"], lambda text=text: text) for text in ("first", "second")] == ["first", second]


def test_editing_one_file_rebuilds_only_its_entry(cache, grammar_folder):
    folder = grammar_folder("top: process(one), process(two);", one=":key word; a store;", two=":key word; b store;")
    ucp.load(folder)
    before = {entry: entry.stat().st_ino for entry in cache.glob("[dr]*")}
    (folder / "two.dict").write_text(":key word; c store;")
    assert ucp.load(folder).parse("c")[0].count == 1
    assert {entry: entry.stat().st_ino for entry in before} == before
    assert len(list(cache.glob("[dr]*"))) == len(before) + 1


def test_a_failed_write_leaves_the_old_file_and_no_draft(tmp_path):
    (tmp_path / "out").write_text("good")
    with pytest.raises(KeyboardInterrupt), replacing(tmp_path / "out") as stream:
        stream.write(b"half")
        raise KeyboardInterrupt
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out", "good")]
