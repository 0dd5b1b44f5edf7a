"""Stages from a few lines of notation, and sentences written as `form/UPOS/feature=atom,atom|UPOS...`."""

import itertools

import pytest

from ucp.ground.manifest import read_manifest
from ucp.ground.results import Reading, Segment, Sentence
from ucp.ground.settings import Settings
from ucp.ground.setup import Setup
from ucp.stages.cuparse.stages import Stages


def _reading(form, description):
    upos, *pairs = description.split("/")
    features = {"upos": frozenset([upos]), "lemma": frozenset([form]), "form": frozenset([form])}
    features |= {name: frozenset(atoms.split(",")) for name, atoms in (pair.split("=") for pair in pairs)}
    feats = {"Case": ",".join(sorted(features["case"]))} if "case" in features else {}
    return Reading(form, upos, feats, features)


@pytest.fixture(scope="session")
def sentence():
    def build(text):
        segments = []
        for token in text.split():
            form, _, readings = token.partition("/")
            segments.append(Segment(form, 0, 0, [_reading(form, one) for one in (readings or form).split("|")]))
        return Sentence(text, segments=segments)

    return build


@pytest.fixture(scope="session")
def stages(tmp_path_factory):
    numbers = itertools.count()
    base = tmp_path_factory.mktemp("grammars")

    def build(without=(), settings="paths = 1", format=1, **texts):
        folder = base / str(next(numbers))
        folder.mkdir()
        manifest = f'format = {format}\n[words]\nfeats = ["Case"]\n'
        for stage, text in texts.items():
            (folder / f"{stage}.links").write_text(text, encoding="utf-8")
            manifest += f'[{stage}]\nlinks = ["{stage}.links"]\n{settings if stage == "dtc" else ""}\n'
        (folder / "grammar.toml").write_text(manifest)
        return Stages(Setup(read_manifest(folder), Settings(without=without)))

    return build


@pytest.fixture(scope="session")
def parse(stages, sentence):
    def run(dtc, text, scores=None, **options):
        result = sentence(text)
        grammar = stages(dtc=dtc, **options)
        grammar.build_trees(result, scores, keep_alternatives=True)
        grammar.assign_cases(result)
        return result

    return run


@pytest.fixture(scope="session")
def arcs(parse):
    """The arcs that rules built, as "head label dependent"."""

    def run(*arguments, **options):
        words = parse(*arguments, **options).words
        forms = ["ROOT", *(word.form for word in words)]
        return "; ".join(f"{forms[w.head]} {w.deprel} {w.form}" for w in words if w.rule != "fallback")

    return run
