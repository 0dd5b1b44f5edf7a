"""Damaged files give a result or a diagnostic, never a traceback. UCP_FUZZ=50 makes the run fifty times as long."""

import json
import os
import random
import re
from pathlib import Path

import pytest

import ucp
from formalism.cap.reader import read_definitions
from formalism.cuparse.reader import read
from formalism.procedural.reader import read_dictionary, read_rules
from formalism.source import Source
from ucp.ground.manifest import bundled_folder, bundled_grammars, read_manifest
from ucp.ground.settings import PHASES, Settings
from ucp.textio.formats import FORMATS, render
from ucp.textio.parser import Parser
from ucp.tools.corpus.bundle import bundled
from ucp.tools.importing import import_nltk

SCALE = int(os.environ.get("UCP_FUZZ", "1"))
TOKEN = re.compile(r"\s+|[\w.]+|.", re.DOTALL)
ODD = [
    *"()[]{}<>,;:'\"\\/|*&$?#=+-._\t\n\0\ufeff\u0301\u2028²٣İß😀", "", "0", "-1", "1e999", "nan", "9" * 5000,
    "(" * 400, "[" * 400, "not " * 400, "a" * 300, '""', "[]", "{}", "true", "null", "1.5", "1979-05-27", '"\\ud800"',
    '"*"', '".."',
]  # fmt: skip
CAP = """
rule DET+N=>NP
  lhs D + N
  conditions eq (MS of D, DET) int (CASE of D, <Nom, Acc>) not (empty (CASE of N))
  rhs Z
  assignments copydec (Z, N) assign (SF of D, "det")
end
"""
NLTK = {
    "cfg": "%start S\nS -> NP 'sleeps' | S 'and' S\nNP -> 'she' | \n",
    "pcfg": "S -> NP 'sleeps' [0.6] | S 'and' S [0.4]\nNP -> 'she' [1.0]\n",
    "fcfg": "% start S\nS[-INV] -> NP[AGR=?a] V[AGR=?a]/NP\nNP[AGR=[N=sg, P=3]] -> 'she'\nV[+F,S=<x>]/?g -> 'sleeps'",
}
LATTICE = {
    "words": [
        {"start": 0, "end": 1, "form": "robots", "score": -0.5, "structure": {"upos": ["NOUN", "X"], "a": {"b": "c"}}},
        {"start": 1, "end": 2, "form": "move"},
        {"start": 0, "end": 2, "form": "box"},
    ],
    "brackets": [{"start": 0, "end": 2}],
    "constraints": [{"start": 1, "end": 2, "structure": {"upos": "VERB"}}],
    "text": "robots move",
}
CONLLU = (
    "# newpar id = 1\n# text = Robots move\n1-2\tRobotsmove\t_\t_\t_\t_\t_\t_\t_\t_\n"
    "1\tRobots\trobot\tNOUN\t_\tNumber=Plur\t2\tnsubj\t_\t_\n1.1\tx\t_\t_\t_\t_\t_\t_\t_\t_\n"
    "2\tmove\tmove\tVERB\t_\t_\t0\troot\t_\tSpaceAfter=No\n\n"
)
TEXT = "The robot moves the box in the room\ntalossa\n太郎が本を読む\nDer Mann öffnet die Tür.\n"
MARKED_UP = {
    "html": '<!doctype html><p a="b">The <b>box</b> &amp; &#65;<!-- c --><script>x</script><pre>moves\nbox</pre>',
    "xml": '<!DOCTYPE a [<!ENTITY e "box">]><a><p>The &e;<note>box</note><lb break="no"/><![CDATA[x]]></p></a>',
    "markdown": "The *box* [moves](a) &amp; `x`\n\n> - box\n\n```\nx\n```\na|b\n-|-\nc|d\n\n<p>box</p>\n",
    "csv": 'id;text\n1;"The ""box""\nmoves"\n2;box\n',
    "jsonl": '{"id": 1, "text": "The box"}\n{"text": "box"}\n',
    "auto": '<?xml version="1.0"?>\n<a>box</a>',
}


@pytest.fixture(autouse=True)
def scratch_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("UCP_CACHE", str(tmp_path / "cache"))


def mutated(text, chance):
    tokens = TOKEN.findall(text)
    words = [token for token in tokens if token[0].isalnum()] or ["a"]
    for _ in range(chance.choice([1, 1, 1, 2, 4])):
        at, other = chance.randrange(len(tokens) + 1), chance.randrange(len(tokens) + 1)
        match chance.randrange(8):
            case 0:
                del tokens[at : at + chance.choice([1, 1, 3, 12, len(tokens)])]
            case 1:
                tokens[at:at] = tokens[other : other + chance.choice([1, 3, 12])]
            case 2:
                tokens.insert(at, chance.choice(ODD))
            case 3:
                tokens[at : at + 1] = [chance.choice(ODD)]
            case kind:  # one word for another leaves the syntax whole, and so reaches further
                at = next((index for index in range(at, len(tokens)) if tokens[index][:1].isalnum()), at)
                tokens[at : at + 1] = [chance.choice(ODD if kind == 4 else words)]
    return "".join(tokens)


def fuzz(rounds, seeds, attempt):
    """Calls `attempt(name, text)` with damaged texts. The undamaged first seed must pass, and some damage must not."""
    seeds = {name: re.sub(r"(?m)^#(?! text| newpar).*\n", "", text) for name, text in seeds.items()}
    attempt(*next(iter(seeds.items())))
    refused = 0
    for seed in range(rounds * SCALE):
        chance = random.Random(seed)
        name = chance.choice(list(seeds))
        text = mutated(seeds[name], chance)
        try:
            attempt(name, text)
        except ucp.UcpError as error:
            assert str(error).strip()
            refused += 1
        except Exception as error:
            error.add_note(f"seed {seed}, {name}:\n{text}")
            raise
    assert refused


def bundled_texts(*patterns):
    files = [file for pattern in patterns for file in sorted(bundled_folder().glob(pattern))]
    return {file.name: file.read_text(encoding="utf-8") for file in files}


def show(parser, text, input="text"):
    sentences = parser.parse(text, input=input, stop_after=PHASES[len(text) % len(PHASES)] if len(text) % 2 else None)
    for format in FORMATS:
        render(sentences, format).encode()


@pytest.mark.parametrize(
    ("reader", "seeds"),
    [
        (read_rules, bundled_texts("grammars/english/*.ucp", "grammars/finnish/*.ucp")),
        (read_dictionary, bundled_texts("dictionaries/english/*.dict", "dictionaries/swedish/stems.dict")),
        (read, bundled_texts("grammars/english/*.rules", "grammars/english/*.links", "grammars/english/*.orders")),
        (read_definitions, {"rule": CAP} | bundled_texts("grammars/**/missions.cap")),
    ],
    ids=["rules", "dictionary", "cuparse", "cap"],
)
def test_readers(reader, seeds):
    fuzz(150, seeds, lambda name, text: reader(Source(name, text)))


@pytest.mark.parametrize("grammar", [name for name in bundled_grammars() if name not in ("swedish", "thai")])
@pytest.mark.parametrize("part", ["manifest", "files"])
def test_loading_and_running_grammars(grammar, part):
    bundle = bundled(read_manifest(grammar), Settings())
    emptied = {Path(name): "" for name in bundle["files"] if "generated" in Path(name).parts}  # too slow to index anew
    files = {name: text for name, text in bundle["files"].items() if Path(name) not in emptied}
    seeds = files if part == "files" else {name: text for name, text, _ in bundle["layers"]}

    def attempt(name, text):
        manifest = read_manifest(grammar, emptied | {Path(name): text})
        limits = {"format": manifest.layers[0].table["format"], "limits": {"edges": 3000, "structure": 200}}
        manifest.layers.insert(0, manifest.layers[0]._replace(table=limits))
        show(Parser(manifest, Settings(best=2)), TEXT)

    fuzz(25, seeds, attempt)


@pytest.mark.parametrize(("grammar", "rounds"), [("english", 400), ("finnish", 60)])
def test_inputs(grammar, rounds):
    parser = ucp.load(grammar, readings=True)
    seeds = {"lattice": json.dumps(LATTICE), "conllu": CONLLU, "text": TEXT} | MARKED_UP
    fuzz(rounds, seeds, lambda input, text: show(parser, text, input))


def test_the_nltk_importer(tmp_path_factory):
    def attempt(kind, text):
        folder = tmp_path_factory.mktemp("import")
        (folder / f"grammar.{kind}").write_text(text, encoding="utf-8")
        import_nltk(folder / f"grammar.{kind}", folder / "imported")
        try:
            parser = ucp.load(folder / "imported", best=2)
        except ucp.UcpError as error:
            raise AssertionError("the importer wrote a grammar that cannot be loaded") from error
        show(parser, "she sleeps and sleeps\n")

    fuzz(60, NLTK, attempt)
