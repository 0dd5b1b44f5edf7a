import json
import re
import runpy
import shutil

import pytest

import ucp
from ucp.ground.manifest import read_manifest
from ucp.ground.settings import Settings
from ucp.operators import OPERATORS
from ucp.textio.formats import FORMATS, render
from ucp.tools.corpus import Files, Input, Job, parse_corpus, write_corpus
from ucp.tools.corpus.bundle import bundled, unbundled
from ucp.tools.corpus.program import own_operators, this_program
from ucp.tools.corpus.worker import Result, Worker, job_to_json

ENGLISH = "The robot moves the box\r\n\r\n  The box moves\rrobot robot xyzzy\n" * 3
SWEDISH = "Hon köpte bl a\ntre röda hus. Sedan for hon hem!\nRubrik\n\n”Kommer du?” frågade han. " * 12


def output(job, *texts, **options):
    return "".join(parse_corpus(job, [Input("text", [text]) for text in texts], **options))


@pytest.mark.parametrize(
    "gaps", [" ", "\n", [*" " * 9, "\n"], [*" " * 60, "\r\n", "\n\n", " \u200b "], [*" " * 150, "\n"]], ids=range(5)
)
@pytest.mark.parametrize("size", [17, 400])
def test_running_text_is_divided_as_in_one_process(own_grammar, babble, tasks, gaps, size):
    job, text = Job(read_manifest(own_grammar), format="json"), babble(700 if size < 100 else 2900, gaps)
    assert output(job, text, jobs=2, block_words=size) == output(job, text)
    assert len(tasks) > 7


@pytest.mark.parametrize("words", [["lu"], ["ka", "mo"], ["mo."]])
def test_a_block_that_began_out_of_step_is_read_again(own_grammar, babble, tasks, words):
    job, text = Job(read_manifest(own_grammar)), babble(1300, words=words)
    assert output(job, text, jobs=2, block_words=301) == output(job, text)
    assert any(json.loads(task)[-1] for task in tasks)


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_is_numbered_through_all_inputs(tasks, format):
    job = Job(read_manifest("english"), format=format)
    expected = render([each for _ in range(2) for each in ucp.load("english").parse(ENGLISH)], format)
    assert output(job, ENGLISH, "", ENGLISH, jobs=2, block_words=6) == expected


@pytest.mark.parametrize("format", ["json", "conllu"])
@pytest.mark.parametrize("input", ["lines", "conllu", "lattice", "html", "csv", "auto"])
def test_every_kind_of_input(tasks, input, format):
    lattice = json.dumps({"words": [{"start": 0, "end": 1, "form": "box"}]}, indent=1) + "\n"
    treebank = render(ucp.load("english").parse(ENGLISH + "The box, the robot."), "conllu") * 2
    text = {"lines": ENGLISH, "conllu": treebank.replace("# sent_id", "# was"), "lattice": lattice * 20}
    text |= {"html": "<p>The <i>box</i>&#32;moves<br>box" * 9, "csv": "text\n" + ENGLISH, "auto": treebank}
    text = text[input]
    job = Job(read_manifest("english"), format=format, input=input)
    assert output(job, text, jobs=2, block_words=6) == output(job, text)
    assert len(tasks) > 3


@pytest.mark.parametrize("grammar", ["finnish", "japanese"])
def test_bundled_grammars_reach_the_workers(tasks, grammar):
    job, text = Job(read_manifest(grammar), format="json"), "talossa\n太郎が本を読む\n"
    assert output(job, text, jobs=2) == output(job, text)


def test_real_processes_with_the_swedish_grammar():
    job = Job(read_manifest("swedish"), format="json")
    assert output(job, SWEDISH, jobs=2, block_words=50) == output(job, SWEDISH)


def test_a_bundle_needs_none_of_the_files(own_grammar):
    bundle = json.dumps(bundled(read_manifest(own_grammar), Settings(dictionaries=[own_grammar / "added.dict"])))
    shutil.rmtree(own_grammar.parent)
    (sentence,) = unbundled(json.loads(bundle)).parse("ka zu")
    assert [segment.readings[0].upos for segment in sentence.segments] == ["DET", "ADV"]


def test_input_is_read_only_a_little_ahead(own_grammar, babble, tasks):
    pieces = iter([babble(100)] * 1000)
    next(parse_corpus(Job(read_manifest(own_grammar)), [Input("text", pieces)], jobs=2, block_words=200))
    assert len(list(pieces)) > 950


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_fault_in_the_input_comes_after_what_stood_before_it(tasks, jobs):
    job = Job(read_manifest("english"), input="conllu")
    pieces = []
    with pytest.raises(ucp.InputError, match="bank:3: "):
        pieces.extend(parse_corpus(job, [Input("bank", ["1\tbox" + "\t_" * 8 + "\n\nnonsense\n"])], jobs=jobs))
    assert "1\tbox\tbox" in "".join(pieces)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_failed_run_keeps_the_old_file(own_grammar, tasks, tmp_path, jobs):
    (own_grammar / "../base/rules.ucp").write_text("broken: (;")
    (tmp_path / "out").write_text("good")
    with pytest.raises(ucp.UcpError, match=r"rules\.ucp:1:"):
        write_corpus(Job(read_manifest(own_grammar)), [], tmp_path / "out", jobs=jobs)
    assert (tmp_path / "out").read_text() == "good"
    assert not list(tmp_path.glob(".*"))


def test_a_sentence_that_exhausts_a_stage_gets_a_status(monkeypatch):
    parser = ucp.load("english")
    (stage,) = [stage for stage in parser.pipeline if stage.name == "ld"]
    build = stage.apply

    def exhausted(sentence, *arguments, **options):
        if "box" in sentence.text:
            raise RecursionError
        build(sentence, *arguments, **options)

    monkeypatch.setattr(stage, "apply", exhausted)
    bad, good = parser.parse("The box moves\nThe robot moves")
    assert (bad.status, good.status) == ("edge-limit", "ok")
    assert "2\tbox\t" in render(bad, "conllu")


def test_resuming_parses_only_what_is_missing_or_changed(own_grammar, babble, tasks, tmp_path):
    def run(texts, **job):
        job = Job(read_manifest(own_grammar), **job)
        tasks.clear()
        assert output(job, *texts, resume=tmp_path / "work") == output(job, *texts)
        return len(tasks)

    texts = [babble(50, seed=seed) for seed in range(4)]
    assert run(texts[:2]) == 3
    assert run(texts) == 2
    assert run(texts) == 0
    assert run([*texts[:3], "ka mo"]) == 1
    assert run(texts, format="json") == 5
    added = Settings(dictionaries=[own_grammar / "added.dict"])
    assert run(texts, settings=added) == 5
    (own_grammar / "added.dict").write_text("zu word('ADJ);")
    assert run(texts, settings=added) == 5
    for kept in (tmp_path / "work").iterdir():
        kept.write_bytes(kept.read_bytes()[:-5])
    assert run(texts) == 5


@pytest.mark.parametrize("part", ["ucp", "Unicode", "numpy"])
def test_all_that_decides_the_result_is_compared_by_workers_and_on_resuming(
    own_grammar, tasks, tmp_path, monkeypatch, part
):
    job = Job(read_manifest(own_grammar))
    sent = job_to_json(job)
    output(job, "ka mo", resume=tmp_path / "work")
    monkeypatch.setitem(this_program(), part, "another")
    assert f"a worker has {part} another" in Result.from_json(Worker(sent).run("")).fault
    output(job, "ka mo", resume=tmp_path / "work")
    assert len(tasks) == 4


def test_the_program_is_known_by_its_code_and_a_users_operators(tmp_path, monkeypatch):
    monkeypatch.setattr("formalism.__file__", tmp_path / "__init__.py")
    monkeypatch.setitem(OPERATORS, "mine", None)
    seen = []
    for answer in "True", "False":
        (tmp_path / "mine.py").write_text(f"def mine(task): return {answer}")
        OPERATORS.pop("mine")
        ucp.register_operator("mine", runpy.run_path(str(tmp_path / "mine.py"))["mine"])
        seen.append((this_program.__wrapped__()["ucp"], own_operators()))
    assert all(first != second for first, second in zip(*seen, strict=True))


def test_given_arcs_and_documents_reach_the_workers(tasks, tmp_path):
    (tmp_path / "bank").write_text("1\tThe\t_\t_\t_\t_\t0\t_\t_\t_\n2\tbox" + "\t_" * 8 + "\n")
    job = Job(read_manifest("english"), Settings(keep=["arcs"]), input="auto")
    one, two = ("".join(parse_corpus(job, Files([tmp_path / "bank"] * 2), jobs=jobs)) for jobs in (1, 2))
    assert one == two and one.count("# newdoc") == len(re.findall(r"1\tThe\t.*\t0\troot", one)) == 2


def test_a_worker_ranks_with_the_grammars_own_settings():
    def figures(parser):
        return [(word.head, word.score) for word in parser.parse("Hon såg mannen med en kikare.")[0].words]

    assert figures(unbundled(bundled(read_manifest("swedish"), Settings()))) == figures(ucp.load("swedish"))
