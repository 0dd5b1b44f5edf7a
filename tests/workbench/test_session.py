import random

import pytest

import ucp
from ucp.ground.settings import ORDERS
from ucp.textio.formats import render
from ucp.workbench import Session


def loaded(grammar, text, **settings):
    session = Session(grammar, **settings)
    session.load(text)
    return session


def batch(grammar, text, **settings):
    return render(ucp.load(grammar, **settings).parse(text)[0], "json")


@pytest.mark.parametrize("every_task", [False, True])
@pytest.mark.parametrize(
    ("grammar", "text"),
    [
        ("chart_grammar", "lo toro toro"),
        ("chart_grammar", "la toro rema"),
        ("staged_grammar", "lo toro zu."),
        ("staged_grammar", "la toro qq rema"),
        ("english", "The robot moves the box in the room"),
        ("finnish", "taloissammekin"),
        ("japanese", "犬が 走る"),
        ("japanese", "走る 犬が"),
    ],
)
def test_stepping_in_any_way_ends_in_the_batch_result(request, grammar, text, every_task):
    grammar = request.getfixturevalue(grammar) if grammar.endswith("_grammar") else grammar
    session, choices = loaded(grammar, text), random.Random(1)
    session.every_task = every_task
    while True:
        if choices.random() < 0.02:
            session.reorder(choices.choice(ORDERS))
        waiting = len(session.agenda())
        step = session.step(choices.randint(1, waiting) if waiting and choices.random() < 0.3 else None)
        if step is None:
            break
        if step.number % 7 == 0:
            assert str(step).startswith(f"step {step.number}") and step.trace() and step.summary()
    assert render(session.run.sentence, "json") == batch(grammar, text)


def test_ranked_stepping_ends_in_the_batch_result(staged_grammar, scorer):
    session = loaded(staged_grammar, "lo toro rema.", scorer=scorer)
    assert "score" in str(session.resume("subject"))
    expected = batch(staged_grammar, "lo toro rema.", scorer=scorer, keep_alternatives=True)
    assert render(session.finish(), "json") == expected


def test_the_stages_come_in_order(staged_grammar):
    session = loaded(staged_grammar, "lo toro rema.")
    stages = [step.stage for step in iter(session.step, None)]
    assert list(dict.fromkeys(stages)) == ["words", "sentence", "phrases", "ld", "dtc", "cca"]


def test_going_back_repeats_the_choices_that_were_made(chart_grammar):
    session = loaded(chart_grammar, "lo toro toro")
    session.every_task = True
    shown = [str(session.step()) for _ in range(3)]
    session.reorder("random")
    shown += [str(session.step(len(session.agenda()))) for _ in range(6)]
    assert [str(session.back()) for _ in shown[1:]] == shown[-2::-1]
    assert session.back(99) is None and session.position == 0


def test_going_back_restores_removed_readings(staged_grammar):
    session = loaded(staged_grammar, "lo toro rema")
    session.resume("noun-after-article")
    assert len(session.run.sentence.segments[1].readings) == 1
    session.back()
    assert len(session.run.sentence.segments[1].readings) == 2


def test_a_chosen_task_runs_next(chart_grammar):
    session = loaded(chart_grammar, "la mira rema")
    session.step()
    last = session.agenda()[-1]
    assert last is not session.agenda()[0]
    step = session.step(len(session.agenda()))
    assert (step.active, step.inactive) == last and last not in session.agenda()
    with pytest.raises(ucp.UcpError, match="no task 99"):
        session.step(99)


@pytest.mark.parametrize(
    ("target", "kind", "shown"),
    [
        ("agree", "rule", "phrases · np"),
        ("article toro", "article", "article toro verb;"),
        ("majorprocess", "operator", "np will start in the phrase chart"),
        ("0-4", "span", "words “toro”"),
        ("rema", "word", "words “rema”"),
        ("ld", "stage", "toro: removed toro VERB"),
        ("Subject", "rule", "rema -nsubj-> toro"),
        ("LCases", "rule", "cca · agent"),
    ],
)
def test_breakpoints(staged_grammar, target, kind, shown):
    session = loaded(staged_grammar, "lo toro rema")
    assert session.break_at(target).kind == kind
    assert shown in str(session.resume())


def test_a_stage_stops_the_run_once(staged_grammar):
    session = loaded(staged_grammar, "lo toro rema")
    session.break_at("dtc")
    assert session.resume().stage == "dtc"
    assert session.resume() is None


def test_a_failed_step_marks_its_test_and_gives_both_values(chart_grammar):
    session = loaded(chart_grammar, "la toro rema")
    (step,) = [step for step in iter(session.step, None) if step.stop and step.stop.is_clash]
    assert str(step).split("\n")[3:] == [
        "  ✗ the agr gender of “la” ('f) clashes with that of “toro” ('m)",
        "    in np, chart/rules.ucp:9",
        "    <* cat> = 'noun, <& agr> :=: <* agr>,",
        "                     ^^^^^^^^^^^^^^^^^^^",
    ]
    assert "✗ <& agr> :=: <* agr>  [gender: 'f] and [gender: 'm]" in step.trace()


def test_a_window_step_shows_the_active_path(staged_grammar):
    lines = str(loaded(staged_grammar, "lo toro rema.").resume("subject")).split("\n")
    assert lines[1:3] == ["  path  toro  rema  .", "        *     +     r"]


def test_an_interrupt_in_the_middle_of_a_step_loses_nothing(staged_grammar, scorer):
    class Interrupting:
        calls = 0

        def score(self, sentences):
            self.calls += 1
            if self.calls == 1:
                raise KeyboardInterrupt
            return scorer.score(sentences)

    session = loaded(staged_grammar, "lo toro rema.", scorer=Interrupting())
    position = session.resume("ld").number
    with pytest.raises(KeyboardInterrupt):
        session.step()
    assert session.position == position
    assert session.step().stage == "dtc"
    assert session.finish().status == "ok"


def test_a_text_of_several_sentences(staged_grammar):
    session = loaded(staged_grammar, "lo toro rema. la mira rema.")
    session.load(session.text, 2)
    assert (session.sentence_count, session.finish().text) == (2, "la mira rema.")
    with pytest.raises(ucp.UcpError, match="no sentence 3"):
        session.load(session.text, 3)


@pytest.mark.parametrize(
    ("rules", "limit", "status"),
    [("top: store;", "sentence = 1", "too-long"), ("top: <& in> :=: <*>, store;", "edges = 40", "edge-limit")],
)
def test_limits_end_a_run_as_they_end_a_parse(grammar_folder, rules, limit, status):
    folder = grammar_folder(rules, toml=f"[limits]\n{limit}")
    session = loaded(folder, "a b")
    assert all(str(step) for step in iter(session.step, None))
    assert render(session.finish(), "json") == batch(folder, "a b")
    assert f"[{status}]" in str(session.explain())
