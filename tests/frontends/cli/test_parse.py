import gzip
import json
import os
import resource
import signal
import subprocess
import sys
import zipfile

import pexpect
import pytest

PARSE = ("parse", "--grammar", "english")
COMMAND = (sys.executable, "-m", "ucp", *PARSE, "--format", "conllu")
LINE = "The robot moves the box\n"


@pytest.fixture
def text(tmp_path):
    (tmp_path / "text").write_text(LINE * 3)
    return tmp_path / "text"


@pytest.fixture
def long_text(tmp_path):
    (tmp_path / "long").write_text(LINE * 200_000)
    return tmp_path / "long"


def test_output_to_a_file_equals_standard_output(run_ucp, text, tmp_path):
    arguments = (*PARSE, "--format", "conllu", "--file", text, text)
    printed = run_ucp(*arguments)
    written = run_ucp(*arguments, "--jobs", 2, "--output", tmp_path / "out")
    assert "# sent_id = 6\n" in printed.stdout
    assert (tmp_path / "out").read_text() == printed.stdout
    assert (written.returncode, written.stdout, written.stderr) == (0, "", "")


def test_a_missing_second_file_is_reported_first(run_ucp, text):
    result = run_ucp(*PARSE, "--file", text, "--file", "missing.txt")
    assert (result.returncode, result.stdout, result.stderr) == (2, "", "ucp: missing.txt: No such file or directory\n")


def test_an_output_that_cannot_be_written_is_named(run_ucp):
    result = run_ucp(*PARSE, "box", "--output", "no/such/folder")
    assert (result.returncode, result.stderr) == (2, "ucp: no/such/folder: No such file or directory\n")


def test_a_write_that_fails_names_the_output_and_leaves_no_draft(run_ucp, text, tmp_path):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))

    result = run_ucp(*PARSE, "--file", text, "--output", tmp_path / "out", preexec_fn=small_disk)
    assert (result.returncode, result.stderr) == (2, f"ucp: {tmp_path / 'out'}: File too large\n")
    assert list(tmp_path.iterdir()) == [text]


@pytest.mark.parametrize("way", ["link", "standard input", "dictionary"])
def test_the_output_may_not_be_an_input(text, tmp_path, way):
    (tmp_path / "link").symlink_to(text)
    reading = {"link": ["--file", tmp_path / "link"], "standard input": [], "dictionary": ["--dictionary", text, "box"]}
    with text.open() as stream:
        command = [*COMMAND, *reading[way], "--output", text]
        result = subprocess.run(command, stdin=stream, capture_output=True, text=True, check=False)
    assert (result.returncode, text.read_text()) == (2, LINE * 3) and "would overwrite" in result.stderr


@pytest.mark.parametrize("module", ["ucp.ground.results", "click", "ucp.tools.corpus"])
def test_an_interrupt_during_start_up_is_quiet(run_ucp, tmp_path, module):
    hook = f"lambda event, values: event == 'import' and values[0] == '{module}' and signal.raise_signal(2)"
    (tmp_path / "sitecustomize.py").write_text(f"import signal, sys\nsys.addaudithook({hook})")
    result = run_ucp(*PARSE, "box", env={"PYTHONPATH": str(tmp_path)})
    assert (result.returncode, result.stdout, result.stderr) == (130, "", "")


def test_each_file_is_read_as_its_kind(run_ucp, tmp_path):
    (tmp_path / "a.csv.gz").write_bytes(gzip.compress(b"nr;answer\n7;The box moves\n"))
    (tmp_path / "b.md").write_text("# The *robot*\n")
    with zipfile.ZipFile(tmp_path / "c.docx", "w") as archive:
        archive.writestr("word/document.xml", "<w:p><w:t>box</w:t></w:p>")
    options = ["--format", "json", "--column", "answer", "--id-column", "nr", "--file", *sorted(tmp_path.iterdir())]
    found = map(json.loads, run_ucp(*PARSE, *options).stdout.splitlines())
    assert [(each["text"], each.get("record")) for each in found] == [
        ("The box moves", "7"), ("The robot", None), ("box", None),
    ]  # fmt: skip


def test_arguments_and_output_are_utf8_in_any_locale(run_ucp):
    plain = {"LC_ALL": "C", "LANG": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert json.loads(run_ucp(*PARSE, "--format", "json", "låda 箱", env=plain).stdout)["text"] == "låda 箱"


def test_a_guessed_encoding_gets_one_line(run_ucp):
    guessed = run_ucp(*PARSE, "--format", "json", input=b"l\xe5da\n")
    named = run_ucp(*PARSE, "--format", "json", "--encoding", "mac-roman", input=b"l\x8cda\n")
    assert guessed.stdout == named.stdout
    assert (guessed.stderr.count(b"\n"), named.stderr) == (1, b"")


def test_a_list_of_words_fills_the_conllu_columns(run_ucp):
    result = run_ucp("parse", "--grammar", "finnish", "--format", "conllu", input="talossa\nxyz\n")
    assert "1\ttalossa\ttalo\tNOUN\t_\tCase=Ine|Number=Sing\t" in result.stdout
    assert "# text = xyz\n# status = no-parse" in result.stdout


@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize(("ending", "status"), [("closed pipe", 0), ("interrupt", 130)])
def test_a_run_that_is_ended_is_quiet(long_text, jobs, ending, status):
    command = [*COMMAND, "--file", long_text, "--jobs", jobs]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True) as process:
        process.stdout.readline()
        if ending == "interrupt":
            os.killpg(process.pid, signal.SIGINT)
            process.stdout.read()
        process.stdout.close()
        assert process.stderr.read() == b""  # the workers hold it open as long as they live
        assert process.wait() == status


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_terminal_shows_progress_and_a_stopped_run_keeps_the_old_output(long_text, tmp_path, ending):
    (tmp_path / "out").write_text("good")
    arguments = [*COMMAND[1:], "--file", str(long_text), "--output", str(tmp_path / "out")]
    terminal = pexpect.spawn(sys.executable, arguments, env=os.environ | {"TERM": "xterm"}, timeout=120)
    terminal.expect(r" [1-9]\d?%")
    terminal.kill(ending)
    assert b"Traceback" not in terminal.read()
    assert {path.name for path in tmp_path.iterdir()} == {"long", "out"}
    assert (tmp_path / "out").read_text() == "good"


def test_a_plain_run_imports_nothing_for_corpora(run_ucp):
    imported = run_ucp(*PARSE, "--format", "conllu", "box", env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    assert "ucp.tools.corpus" in imported
    assert not [name for name in ("multiprocessing", "rich", "distributed", "spacy") if f" {name}" in imported]


@pytest.mark.parametrize(
    ("words", "offered"),
    [("ucp par", "plain,parse"), ("ucp parse -g sw", "plain,swedish"), ("ucp parse --format pe", "plain,penman")],
)
def test_shell_completion(run_ucp, words, offered):
    asked = {"_UCP_COMPLETE": "bash_complete", "COMP_WORDS": words, "COMP_CWORD": str(words.count(" "))}
    assert run_ucp(env=asked).stdout.split() == [offered]
