import re

import pytest

import ucp
from ucp.workbench import Session, explain


def explained(grammar, text, **settings):
    (explanation,) = explain(ucp.load(grammar, **settings), text)
    return explanation


def squeezed(text):
    return re.sub(r"\s+", " ", str(text))


def test_each_part_of_a_parse_has_its_cause_and_place(staged_grammar):
    text = squeezed(explained(staged_grammar, "lo toro rema."))
    for expected in [
        "✓ toro NOUN Gender=m toro noun('m); staged/words.dict:6",
        "✗ toro VERB toro verb; staged/words.dict:8 removed by noun-after-article staged/ld.links:1",
        "np lo toro np staged/phrases.ucp:1",
        "toro -det-> lo article staged/dtc.links:4",
        "rema -AGT-> toro agent staged/cca.links:2",
    ]:
        assert expected in text
    assert "Why not" not in text


def test_the_alternatives_that_lost_have_their_scores(staged_grammar, scorer):
    text = squeezed(explained(staged_grammar, "lo toro rema", scorer=scorer))
    assert "rema -nsubj-> toro 0.40 subject staged/dtc.links:8 ✗ rema -obj-> toro 0.10 subject" in text


def test_a_clash_is_found_in_the_phrase_chart_and_in_dtc(staged_grammar):
    phrase, arc = explained(staged_grammar, "la toro rema").attempts()[:2]
    assert (phrase.rule, phrase.stop.inside, phrase.stop.position.line) == ("np", "agree", 2)
    assert phrase.stop.reason == "the gender of “la” ('f) clashes with that of “toro” ('m)"
    assert (arc.stage, arc.rule) == ("dtc", "article")
    assert arc.stop.reason == (
        "agree(*.gender, +.gender) fails: * is “la” (DET, gender=f); + is “toro” (NOUN, gender=m)"
    )


def test_unknown_words_are_named_whether_guessed_or_not(staged_grammar):
    explanation = explained(staged_grammar, "lo torx zu.")
    assert explanation.unknown_words == ["torx", "zu"]
    assert "zu unknown word: its readings are guessed" in squeezed(explanation)
    assert "no key in the dictionary words goes on from “tor” with “x”" in squeezed(explanation)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("la toro rema", "the agr gender of “la” ('f) clashes with that of “toro” ('m)"),
        ("la mira mira", "“mira” has cat 'noun, but the rule wants 'verb"),
        ("la mira", "it spans the input, but is no result: “la mira” has cat 'np, but the rule wants 'clause"),
        ("xi", "no key in the dictionary words begins with “xi”"),
    ],
)
def test_the_first_attempt_says_why_there_is_no_parse(chart_grammar, text, reason):
    assert explained(chart_grammar, text).attempts()[0].stop.reason == reason


@pytest.mark.parametrize(
    ("test", "reason"),
    [
        ("not <* word> = 'b", "“b” has word 'b, which the rule forbids"),
        ("<* case>", "“b” has no case"),
        ("ends(<* word>, 'x)", "ends(<* word>, 'x) fails: “b” has word 'b"),
        ("failure", "the rule gives up here"),
        ("<*> :=: [word: ?first]", "the word of “a” ('a) clashes with that of “b” ('b)"),
        ("<* word> = <& other>", "& has no other, and “b” has word 'b"),
    ],
)
def test_each_kind_of_test_is_put_into_words(grammar_folder, test, reason):
    folder = grammar_folder(f"top: <*> :=: [word: ?first], advance, {test}, store;")
    assert explained(folder, "a b").attempts()[0].stop.reason == reason


def test_a_parse_in_one_chart_shows_its_derivation(chart_grammar):
    text = squeezed(explained(chart_grammar, "la mira rema"))
    assert re.search(r"├─la mira #\d+ np chart/rules.ucp:7 .* └─mira #\d+ mira chart/words.dict:4", text)


def test_asking_about_a_rule_or_words(staged_grammar):
    explanation = explained(staged_grammar, "la mira mira rema")
    assert {attempt.rule for attempt in explanation.attempts("LClauses")} == {"subject", "stop"}
    assert explanation.attempts(words=["mira", 3])[0].stop.reason.startswith("+[VERB ~has(nsubj)] fails: + is “mira”")
    with pytest.raises(ucp.UcpError, match="Did you mean 'subject'"):
        explanation.attempts("subjet")
    with pytest.raises(ucp.UcpError, match="no word '9'"):
        explanation.attempts(words=[9])


def test_rules_that_share_an_edge_are_told_apart(grammar_folder):
    names = [f"r{number}" for number in range(9)]
    rules = "".join(f"{name}: <* word> = 'a, advance, <* word> = '{name}, store;\n" for name in names)
    folder = grammar_folder(f"top: {' // '.join(names)};\n{rules}")
    session = Session(folder)
    session.load("a r7")
    assert f"→ {', '.join(names[:3])}" in str(session.step())
    assert "in r7" in str(session.resume("r7"))
    (attempt,) = session.explain().attempts("r4")
    assert attempt.stop.reason == "“r7” has word 'r7, but the rule wants 'r4"


def test_vowel_harmony_explains_a_finnish_misspelling():
    reasons = [attempt.stop.reason for attempt in explained("finnish", "talossä").attempts()[:3]]
    assert any("harmony of “talo” ('back) clashes" in reason for reason in reasons)


def test_the_command_explains_a_swedish_gender_clash(run_ucp):
    done = run_ucp("explain", "--grammar", "swedish", "den stora huset")
    assert done.returncode == 0
    assert "np.determiner on “den stora huset” ✗ the gender of “den” ('Com) clashes with that of “huset” ('Neut)" in (
        squeezed(done.stdout)
    )


def test_a_users_text_cannot_act_on_the_terminal(staged_grammar):
    assert "\x1b" not in str(explained(staged_grammar, "lo \x1b[2Jtoro rema"))


@pytest.fixture(scope="module")
def swedish():
    return ucp.load("swedish")


@pytest.mark.parametrize(
    ("text", "clash"),
    [
        ("ett röd bil", "the gender of “ett” ('Neut) clashes with that of “röd” ('Com)"),
        ("Vi bor i en stort hus.", "the gender of “en” ('Com) clashes with that of “stort” ('Neut)"),
        ("de stor husen", "the number of “de” ('Plur) clashes with that of “stor” ('Sing)"),
        ("Det gröna äpplena är sura.", "the number of “Det” ('Sing) clashes with that of “äpplena” ('Plur)"),
    ],
)
def test_an_agreement_error_is_one_clash_in_the_chosen_words(swedish, text, clash):
    (attempt,) = explain(swedish, text)[0].attempts()
    assert (attempt.rule, attempt.stop.reason) == ("np.determiner", clash)


@pytest.mark.parametrize("text", ["Nu är det sommar.", "Vi minns de senaste tio åren.", "Hon valde det gamla."])
def test_a_correct_sentence_has_nothing_amiss(swedish, text):
    assert explain(swedish, text)[0].attempts() == []


def test_the_rule_that_ended_a_sentence_is_named(staged_grammar):
    first, last = explain(ucp.load(staged_grammar), "lo toro rema. la mira rema.")
    assert "End before “la” sentence staged/rules.ucp:7" in squeezed(first)
    assert "End" not in str(last)


def test_a_phrase_of_homographs_does_not_hide_a_clash(swedish):
    assert [attempt.text for attempt in explain(swedish, "Grannens ny hus brann.")[0].attempts()] == ["Grannens ny"]


def test_one_error_in_a_german_clause_is_one_clash():
    assert [attempt.rule for attempt in explained("german", "Der Mann sehen den Hund.").attempts()] == ["SUBJECT"]


@pytest.fixture
def imported(tmp_path, run_ucp):
    rules = "S -> NP[N=?n] V[N=?n]\nNP[N=pl] -> N[N=pl]\nN[N=pl] -> 'eels'\nN[N=sg] -> 'eel'\nV[N=sg] -> 'swims'\n"
    (tmp_path / "toy.fcfg").write_text(rules + "V[N=pl] -> 'swim'\nS -> V[N=sg] V[N=pl]\n")
    assert run_ucp("import", "nltk", tmp_path / "toy.fcfg", "--output", tmp_path / "toy").returncode == 0
    return tmp_path / "toy"


def test_a_rule_that_a_category_picks_is_named(imported):
    assert re.search(r"├─eels #\d+ np.1 toy/rules.ucp", squeezed(explained(imported, "eels swim")))
    assert "np.1" in [attempt.rule for attempt in explained(imported, "eel").attempts()]


def test_a_clash_stands_alone_beside_the_highest_pieces(imported):
    explanation = explained(imported, "eels swims")
    assert [attempt.stop.is_clash for attempt in explanation.attempts()] == [True]
    assert "0-1 eels np.1" in squeezed(explanation)


def test_a_merge_is_named_in_a_derivation(grammar_folder):
    rules = """top: <* word>, process(left), process(right), process(joining);
        left: <* word>, <& x> :=: 'a, store;  right: <* word>, <& y> :=: 'b, store;
        joining: <* x>, not <* y>, merge(is.right);  is.right: <* y>, not <* x>;  is.both: <* x>, <* y>;"""
    assert re.search(r"#\d+ merge ", squeezed(explained(grammar_folder(rules, 'root = "is.both"'), "one")))


def test_a_small_figure_of_a_chosen_arc_is_not_shown_as_zero(staged_grammar, scorer):
    class Doubtful:
        def score(self, sentences):
            found = scorer.score(sentences)
            for scores in found:
                scores.heads = [[0.001] * len(row) for row in scores.heads]
            return found

    assert "rema -nsubj-> toro 8e-04" in squeezed(explained(staged_grammar, "lo toro rema", scorer=Doubtful()))


def test_a_dependency_dictionary_says_what_a_stranded_phrase_needs():
    explanation = explained("japanese", "猫が 魚を 寝た")
    wanted = [attempt for attempt in explanation.attempts() if attempt.rule == "object"]
    assert [each.text for each in wanted] == ["魚を 寝た"]
    assert re.match("“寝た” has frame .*, but the rule wants .*transitive", wanted[0].stop.reason)
    assert "“猫が” has particle が" in explanation.attempts("object", ["猫が", "寝た"])[0].stop.reason
    assert explained("japanese", "猫が 寝て").attempts()[0].rule == "final-predicate"


def test_a_word_with_only_a_placeholder_reading_shows_what_stopped_it(grammar_folder):
    rules = """
    top: <* char>, process(verbs);
    word.end: <* char> = " ", <& cat> :=: 'word, minorstore;
    unknown: <* char>, not <* char> = " ", advance, (unknown // word.end);
    is.word: <* cat> = 'word;"""
    verbs = ":otherwise(is.word) unknown;\nhüten <& upos> :=: 'VERB, advance, word.end;"
    toml = '[words]\ntest = "is.word"\n[missions]\nrules = ["top.cap"]\ntop = "TOP"'
    folder = grammar_folder(rules, toml, input="characters", verbs=verbs)
    cap = "rule R lhs X rhs X assignments weigh (1) end scout S use rule R end mission TOP subproblems solve (S) end"
    (folder / "top.cap").write_text(cap)
    session = Session(folder)
    session.load("hüpft")
    text = squeezed(session.explain())
    assert "no key in the dictionary verbs goes on from “hü” with “p”" in text and "guessed" not in text
