import os
import re
import shlex
import sys

import pytest

import ucp
from ucp.frontends.repl.commands import COMMANDS
from ucp.frontends.repl.completion import completions
from ucp.workbench import Session


@pytest.fixture
def editor(monkeypatch):
    """Makes $EDITOR a program that replaces one text by another."""

    def use(old, new):
        code = (
            f"import sys, pathlib; p = pathlib.Path(sys.argv[1]); p.write_text(p.read_text().replace({old!r}, {new!r}))"
        )
        monkeypatch.setenv("EDITOR", shlex.join([sys.executable, "-c", code]))

    return use


def test_a_script_from_a_pipe_goes_on_after_bad_commands(run_ucp, chart_grammar):
    script = "stpe\nstep\n# a comment\n\nload la mira rema\nedge x\nbreak nq\nresult json\nquit\nparse la\n"
    done = run_ucp("repl", "--grammar", chart_grammar, input=script)
    batch = run_ucp("parse", "--grammar", chart_grammar, "--format", "json", "la mira rema")
    assert (done.returncode, done.stdout) == (0, "At the start of “la mira rema”.\n" + batch.stdout)
    assert [line.split(" ", 4)[1:4] for line in done.stderr.splitlines()] == [
        ["unknown", "command", "'stpe'."], ["no", "sentence", "is"], ["expected", "a", "number"], ["there", "is", "no"],
    ]  # fmt: skip


@pytest.mark.parametrize("grammar", ["chart_grammar", "staged_grammar"])
@pytest.mark.parametrize("opening", ["", "load la toro rema", "parse la toro rema"])
def test_no_command_breaks_on_odd_arguments(request, repl, monkeypatch, grammar, opening):
    monkeypatch.setenv("EDITOR", "no-such-editor")
    arguments = ["", "0", "3", "np", "in", "of x", "not 2", "1-2", "²", '"', "\x1b[2J\0", "{", "<"]
    lines = [f"{opening}\n{name} {argument}\n" for name in COMMANDS if name != "quit" for argument in arguments]
    printed, complaints = repl(request.getfixturevalue(grammar), "\n".join([*lines, "help quit"]))
    assert printed.endswith("it asks to be repeated.\n")
    assert "\x1b" not in printed + complaints


def test_the_chart_is_aligned_and_filtered(repl, chart_grammar):
    printed, _ = repl(chart_grammar, "parse la mira rema\nchart 0-2")
    assert [line[4:].partition(" [")[0] for line in printed.splitlines()[-5:]] == [
        "0  1    2    3 4",
        " la mira rema ␣",
        "├───────┤        np",
        "├──┤             la",
        "   ├────┤        mira",
    ]
    assert repl(chart_grammar, "parse la mira rema\nchart cat verb")[0].count("├") == 1


def test_an_edge_shows_where_it_goes_on_and_how_it_was_built(repl, chart_grammar):
    number = re.search(r"#(\d+) .*▸ +→ np ", repl(chart_grammar, "parse la mira rema\nchart active")[0])[1]
    printed, _ = repl(chart_grammar, f"parse la mira rema\nedge {number}")
    assert "goes on in np, chart/rules.ucp:9" in printed and "└─la" in printed


def test_continue_after_parse_starts_from_the_beginning(repl, staged_grammar):
    printed, _ = repl(staged_grammar, "parse lo toro rema\nbreak noun-after-article\ncontinue\nwords")
    assert "ld · noun-after-article" in printed and "✗  toro VERB  (noun-after-article)" in printed


def test_a_definition_may_take_several_lines(repl, chart_grammar):
    printed, complaints = repl(chart_grammar, "load la mira\ndefine is.clause:\n  <* cat> = 'np;\ndiff")
    assert "1 derivation" in printed and "-is.clause: <* cat> = 'clause;\n+is.clause:\n" in printed
    assert complaints == "1 change not saved\n"


def test_a_forgotten_semicolon_does_not_swallow_the_script(repl, chart_grammar):
    printed, _ = repl(chart_grammar, "define luna noun('f)\nparse la luna rema")
    assert "1 derivation" in printed


def test_edit_changes_a_rule_and_keeps_its_comment(repl, editor, staged_grammar):
    editor(" & agree(*.gender, +.gender)", "")
    before = (staged_grammar / "dtc.links").read_text()
    printed, _ = repl(staged_grammar, "parse la toro rema\nedit article\nsave")
    assert printed.count("[partial]") == 1
    assert (staged_grammar / "dtc.links").read_text() == before.replace(" & agree(*.gender, +.gender)", "")


def test_a_faulty_definition_can_be_opened_again(repl, editor, chart_grammar):
    editor("nuon", "noun")
    printed, complaints = repl(chart_grammar, "load la luna rema\ndefine luna nuon('f);\nedit")
    assert "Did you mean 'noun'" in complaints and "1 derivation" in printed


def test_an_installed_file_is_not_opened(repl, editor):
    editor("\0", "")
    assert "never written to" in repl("english", "edit grammar.toml")[1]


@pytest.mark.parametrize(
    ("line", "expected"),
    [("co", ["continue"]), ("break noun-", ["noun-after-article"]), ("show to", ["toro"]), ("why not mi", ["mira"]),
     ("define in d", ["dtc"]), ("define x (ag", ["agent", "agree"]), ("nonsense a", [])],
)  # fmt: skip
def test_completion(staged_grammar, line, expected):
    session = Session(staged_grammar)
    session.load("la mira rema")
    assert completions(session, line)[1] == expected


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
class TestInATerminal:
    @pytest.fixture
    def start(self):
        import pexpect

        children = []

        def spawn(*arguments):
            environment = os.environ | {"TERM": "xterm", "NO_COLOR": "1", "PROMPT_TOOLKIT_NO_CPR": "1"}
            command = ["-m", "ucp", "repl", "--grammar", *map(str, arguments)]
            children.append(pexpect.spawn(sys.executable, command, env=environment, encoding="utf-8", timeout=60))
            children[-1].delaybeforesend = None
            return children[-1]

        yield spawn
        for child in children:
            child.close(force=True)

    @staticmethod
    def press(child, keys):
        """Type at the next prompt, which begins by switching bracketed paste on."""
        child.expect_exact("\x1b[?2004h")
        child.send(keys)

    def test_stepping_to_the_end_gives_the_batch_result(self, start, run_ucp, staged_grammar):
        child = start(staged_grammar, "lo toro rema.")
        self.press(child, "step\r")
        number = 1
        while child.expect([rf"step {number} ·", r"Finished after \d+ steps\.\r\n"]) == 0:
            self.press(child, "\r")
            number += 1
        child.expect_exact("\x1b")
        batch = run_ucp("parse", "--grammar", staged_grammar, "lo toro rema.").stdout
        assert number > 20 and child.before.replace("\r", "").strip() == batch.strip()

    def test_interrupt_history_and_the_question_before_quitting(self, start, chart_grammar):
        import pexpect

        child = start("chart")
        self.press(child, "define luna noun('f);\r")
        child.expect_exact("not saved yet")
        self.press(child, "half a comm\x03")
        child.expect_exact("\x1b[?2004l")
        self.press(child, "\x04")
        child.expect_exact("1 change not saved")
        self.press(child, "save\r")
        child.expect_exact("ucp parse --grammar chart")
        self.press(child, "quit\r")
        child.expect(pexpect.EOF)
        assert child.wait() == 0 and "luna" in (chart_grammar / "words.dict").read_text()

        child = start("chart")
        self.press(child, "sho")
        child.expect_exact("sho")
        child.send("\t")
        child.expect_exact("w")
        child.send("\x15\x1b[A")
        child.expect_exact("quit")


def test_the_sentence_rule_is_stepped_and_explained(repl, staged_grammar, chart_grammar):
    script = "load lo toro. la mira rema. lo\nsentence 2\ncontinue sentence\nboundary mira\nboundary"
    printed, complaints = repl(staged_grammar, script)
    stepped, going_on, ending = printed.split("The sentence ")
    assert not complaints and "· sentence ·" in stepped and "0-1  la" in stepped
    assert going_on.startswith("goes on after “mira”") and "<* upos> = 'PUNCT  'VERB" in going_on
    assert ending.startswith("ends after “.”.") and "✓   store" in ending
    assert "no sentence rule" in repl(chart_grammar, "load la mira\nboundary")[1]


def test_the_sentence_rule_sees_the_gaps_that_the_reader_gives_it(repl, staged_grammar):
    printed, _ = repl(staged_grammar, "load lo toro.\ncontinue sentence\nedge 3")
    assert "gap: 'none" in printed


def test_a_word_is_looked_up_and_a_suggestion_added(repl):
    script = "add 1\nlookup foxes\nsuggest fox foxes\nadd 1\nlookup foxes\nsuggest go went\nadd 1"
    printed, complaints = repl("english", script)
    before, after = printed.split("Added the article fox")
    assert "foxes: unknown" in before and "`suggest` finds" in before and "  1  fox noun(" in before
    assert "foxes: 1 reading" in after
    assert complaints.count("there is no suggestion 1") == 2 and "no article gives go, went" in complaints


def test_suggestions_use_unsaved_rules(repl):
    printed, _ = repl("english", "define odd: uninflected('INTJ);\nadd ouch odd;\nsuggest pouch")
    assert "pouch odd;" in printed


def test_what_is_no_command_gets_apt_advice(repl, chart_grammar):
    sentence, check = repl(chart_grammar, "Shoe la mira\ncheck")[1].splitlines()
    assert "Did you mean" not in sentence and "`parse TEXT`" in sentence
    assert "outside the REPL" in check


def test_forms_of_a_token_grammar_are_suggested_one_at_a_time(repl, chart_grammar):
    assert "one at a time" in repl(chart_grammar, "suggest vela velas")[1]


def test_a_rejected_sentence_is_never_said_to_be_in_order(repl):
    printed, _ = repl("japanese", "load 水を お茶を 飲む\nwhy not")
    assert "[partial]" in printed and "Nothing went amiss" not in printed


def test_after_the_words_the_chart_is_that_of_the_last_word(repl, grammar_folder):
    rules = "top: <* word>, store([upos: 'NOUN]); is.word: <* upos>;"
    folder = grammar_folder(rules, '[words]\ntest = "is.word"\n[missions]\nrules = ["top.cap"]\ntop = "TOP"')
    cap = "rule R lhs X rhs X assignments weigh (1) end scout S use rule R end mission TOP subproblems solve (S) end"
    (folder / "top.cap").write_text(cap)
    assert "The chart of “schläft”" in repl(folder, "parse Er schläft\nchart")[0]


def test_a_cap_rule_is_replaced_on_the_spot_and_saved_in_an_extension(repl, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rule = "rule an+dem+superlative\n lhs A\n conditions eq (FORM of A, none)\n rhs A\n assignments weigh (1)\nend"
    printed, complaints = repl("german", f"parse Sie läuft am schnellsten.\ndefine {rule}\nsave")
    assert "Overrode the rule AN+DEM+SUPERLATIVE" in printed and not complaints
    assert (tmp_path / "my-german" / "missions.cap").read_text(encoding="utf-8") == rule + "\n"
    trees = [ucp.load(each).parse("Sie läuft am schnellsten.")[0].words for each in ("german", "my-german")]
    assert [tree[2].rule == "AN+DEM+SUPERLATIVE" for tree in trees] == [True, False]


def test_a_faulty_cap_definition_changes_nothing(repl):
    printed, complaints = repl("german", "define scout S use rule NO-SUCH-RULE end\ndiff")
    assert "unknown rule 'NO-SUCH-RULE'" in complaints
    assert "There are no unsaved changes" in printed
