"""A stage from outside the package is parsed with, stepped, explained, checked and tested like the bundled ones."""

from typing import NamedTuple

import pytest

import ucp
from ucp.ground import manifest
from ucp.ground.results import Origin
from ucp.ground.showing.steps import ReportedStep
from ucp.ground.stage import Stage
from ucp.pipeline import registry
from ucp.workbench import Session, explain
from ucp.workbench.authoring import check, run_examples


class Marked(NamedTuple):
    form: str
    rule: Origin

    def __str__(self):
        return f"{self.form} is taboo"


class Taboos(Stage):
    """Each line of its files is a rule: a lemma to warn of."""

    name = "taboos"
    phase = "cca"
    file_keys = ("lists",)

    @property
    def origins(self):
        lines = ((source, line) for source in self.files() for line in source.text.split("\n"))
        return [Origin(line, source.position(source.text.rindex(line))) for source, line in lines if line.isalpha()]

    def steps(self, sentence, watch):
        for word in sentence.words:
            for rule in self.origins:
                if rule.name == word.lemma and rule.name not in self.setup.settings.without:
                    sentence.warnings.append(f"taboo: {word.form}")
                    yield ReportedStep(self.name, Marked(word.form, rule), self.setup.sources)

    def check(self):
        return self.idle(rule for rule in self.origins if not rule.name.islower())


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(registry, "_LATER", dict(registry._LATER))
    monkeypatch.setattr(registry, "KEYS", keys := list(manifest.KEYS))
    monkeypatch.setattr(manifest, "KEYS", keys)
    registry.register_stage("taboos", Taboos)
    (tmp_path / "grammar.toml").write_text('format = 1\nextends = "english"\n[taboos]\nlists = ["words.txt"]\n')
    (tmp_path / "words.txt").write_text("#+ The robot moves the box\nbox\nRoom\n")
    return tmp_path


def test_it_runs_in_a_parse(folder):
    assert ucp.load(folder).parse("The robot moves the box")[0].warnings == ["taboo: box"]
    assert ucp.load(folder).parse("The robot moves the box", stop_after="dtc")[0].warnings == []
    assert ucp.load(folder, without=["box"]).parse("The robot moves the box")[0].warnings == []
    assert "taboos" in ucp.load(folder, statistics=True).parse("The robot moves")[0].statistics.seconds


def test_it_is_stepped(folder):
    session = Session(folder)
    session.load("The robot moves the box")
    session.break_at("taboos")
    step = session.resume()
    assert (step.stage, step.rules, step.summary()) == ("taboos", {"box"}, "box is taboo")
    assert "words.txt:2" in str(step)
    assert session.step() is None


def test_it_is_explained(folder):
    (why,) = explain(ucp.load(folder), "The robot moves the box")
    assert str(why).partition("\nTaboos\n")[2].split() == ["box", "is", "taboo", f"{folder.name}/words.txt:2"]


def test_it_is_checked_and_its_examples_run(folder):
    assert [fault.message for fault in check(folder)] == ["'Room' is never used"]
    report = run_examples(folder)
    assert (len(report.examples), report.failures) == (1, [])
    assert [origin.name for origin in report.unexercised] == ["Room"]


def test_it_can_run_before_a_bundled_stage(folder):
    registry.register_stage("taboos", Taboos, before="cca")
    assert [stage.name for stage in ucp.load(folder).pipeline] == ["words", "ld", "dtc", "taboos", "cca"]
