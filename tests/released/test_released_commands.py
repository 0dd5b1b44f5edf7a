"""The commands, options and JSON keys of the released docs."""

import json
import shutil
from pathlib import Path

import pytest

HERE = Path(__file__).parent


@pytest.fixture
def ucp(run_ucp, tmp_path):
    """Runs a command line, and then any arguments with blanks, beside copies of two grammars. Gives its output."""
    for name in ("cuparse", "procedural"):
        shutil.copytree(HERE / name, tmp_path / name)
    (tmp_path / "more.dict").write_text("gnu noun('animal);\n")

    def run(line, *arguments, status=0, **options):
        done = run_ucp(*line.split(), *arguments, cwd=tmp_path, **options)
        assert done.returncode == status, done.stderr
        return done.stdout

    return run


def test_parse_in_one_chart(ucp):
    words = [
        {"start": 0, "end": 1, "form": "the", "score": -0.5},
        {"start": 1, "end": 2, "form": "owl", "structure": {"source": "ocr"}},
    ]
    span = {"start": 0, "end": 2}
    lattice = {"words": words, "brackets": [span], "constraints": [span | {"structure": {"cat": "np"}}], "text": "x"}
    options = "--input lattice --agenda random --seed 2 --best 1 --beam-count 9 --beam-width 9 --statistics"
    result = json.loads(ucp(f"parse --grammar procedural --format json {options}", input=json.dumps(lattice)))
    assert (result["text"], result["count"], result["parses"][0]["score"]) == ("x", 1, -0.5)
    assert result["statistics"].keys() >= {"grammar", "version", "seconds", "edges", "tasks"}


def test_parse_part_of_the_way(ucp):
    options = "--input lines --stop-after ld --dictionary more.dict --without last-word --rules-only"
    result = json.loads(ucp(f"parse --grammar cuparse --format json {options}", "The duck gnus duck."))
    _, duck, gnus, last, _ = result["words"]
    assert duck.keys() >= {"id", "form", "start", "end"} and duck["removed"][0]["rule"] == "after-article"
    assert gnus["readings"][0].keys() >= {"lemma", "upos", "feats", "morphs"} and len(last["readings"]) == 2
    assert result["phrases"][0].keys() >= {"category", "first", "last", "text", "features", "rule"}


def test_parse_a_corpus(ucp, tmp_path):
    options = "--input conllu --encoding utf-8 --jobs 2 --resume work --output out.conllu"
    ucp(f"parse --grammar cuparse --format conllu {options} --file cuparse/treebank.conllu")
    assert "# sent_id = toy-1\n" in (tmp_path / "out.conllu").read_text() and any((tmp_path / "work").iterdir())


def test_parse_on_a_cluster(ucp):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=1, processes=False, protocol="tcp://", host="127.0.0.1", dashboard_address=None
    ) as cluster:
        assert "nsubj" in ucp(f"parse --grammar cuparse --scheduler {cluster.scheduler_address}", "Owls sleep.")


def test_explain(ucp):
    assert "agree" in ucp("explain --grammar cuparse --why-not subject --word Owls", "Owls sleeps.")


def test_repl(run_ucp, tmp_path):
    script = """load The robot moves the box
        step 2;back 1;where;trace;agenda 3;order breadth;chart;edge 1;next;restart;sentence 1;break stage dtc;break
        continue;delete 1;words;result json;why robot;why not;show noun;lookup box;suggest pig pigs;set tasks all
        set ranking off;parse The box;diff;help step;reload"""
    commands = [command.strip() for command in script.replace("\n", ";").split(";")]
    commands += ["define wug noun('thing);", "add wug verb('AGT);", "undo", "save", "quit"]
    done = run_ucp("repl", "--grammar", "english", "--echo", "--save-to", tmp_path / "mine", input="\n".join(commands))
    assert (done.returncode, done.stderr) == (0, "") and "help step" in done.stdout
    assert "wug noun" in (tmp_path / "mine" / "words.dict").read_text()


def test_authoring(ucp, tmp_path):
    assert "NOUN" in ucp("lookup --grammar cuparse --dictionary more.dict gnus")
    assert ucp("suggest --grammar cuparse --dictionary more.dict --best 1 --add more.dict pig pigs").startswith("pig ")
    assert "pig " in (tmp_path / "more.dict").read_text()
    ucp("new mine --extends cuparse")
    assert " 0 failed" in ucp("test --grammar mine --dictionary more.dict --quick --inherited")
    (tmp_path / "more.dict").write_text("gnu missing;\n")
    assert "more.dict:1:5" in ucp("check --grammar mine --dictionary more.dict", status=1)
    ucp("parse --grammar missing owl", status=2)


def test_evaluate(ucp, tmp_path):
    common = (
        "evaluate --grammar cuparse cuparse/treebank.conllu --corrections cuparse/corrections.toml --skip 1 --limit 9"
    )
    options = "--rules-only --without far-adverbial --dictionary more.dict"
    options += " --stop-after dtc --gold-tokens --save before.conllu"
    report = ucp(f"{common} {options} --section dtc --top 3 --examples 1 --containing noun-modifier")
    assert "noun-modifier" in report and (tmp_path / "before.conllu").read_text().count("# text") == 9
    report = ucp(f"{common} --weights cuparse/scorer.weights --reach --compare before.conllu")
    assert "LAS" in report and "better" in report.lower()


def test_corrections(ucp):
    command = (
        "evaluate --grammar cuparse cuparse/treebank.conllu --section scores --corrections cuparse/corrections.toml"
    )
    rows = [line.split() for line in ucp(command).splitlines()]
    assert [float(row[3]) for row in rows if row[:1] in (["Lemmas"], ["LAS"])][:2] == [100, 100]


def test_train_takes_its_options(run_ucp):
    """The last check before training stops it, which saves loading PyTorch."""
    options = (
        "--output no/new.weights --corrections cuparse/corrections.toml --credit Toy --epochs 1 --seed 2 --threads 1"
    )
    done = run_ucp(*f"train --grammar cuparse cuparse/treebank.conllu {options}".split(), cwd=HERE)
    assert done.returncode == 2 and "new.weights" in done.stderr


def test_import(ucp, tmp_path):
    (tmp_path / "toy.cfg").write_text("S -> 'a' S | 'b'\n")
    ucp("import nltk toy.cfg --output toy")
    assert "(S a (S b))" in ucp("parse --grammar toy", "a b")


def test_help_and_completion(ucp):
    assert "--grammar" in ucp("parse --help")
    assert "_UCP_COMPLETE" in ucp("", env={"_UCP_COMPLETE": "zsh_source"})
