import pytest

from ucp.tools.authoring import check, new_grammar


def messages(folder, *dictionaries):
    return [fault.message for fault in check(folder, dictionaries)]


def test_all_notations_are_reported_in_one_run(pets, run_ucp):
    folder = pets(
        words_ucp="broken: <* a> = ;\ncaller: broken, missing;\nworse: (;",
        words_dict="pig noun,;",
        trees_links="<LBad> [ { *[NOUN -> root(*) } ]",
        grammar_toml='[missions]\nrules = ["a.cap"]\ntop = "T"\n[case-dependency]\ndictionary = ["a.dep"]',
        a_cap="rule",
        a_dep="x: ;",
    )
    done = run_ucp("check", "-g", ".", cwd=folder)
    files = [line.partition(":")[0] for line in done.stdout.splitlines()[:-1] if line[0] != " "]
    assert done.returncode == 1
    assert files == ["a.cap", "a.dep", "trees.links", "words.dict", "words.ucp", "words.ucp", "words.ucp"]
    assert "words.ucp:16:17: unknown rule 'missing'" in done.stdout


def test_a_broken_manifest_is_a_fault_and_a_missing_grammar_a_bad_call(pets, run_ucp, tmp_path):
    assert run_ucp("check", "-g", pets(grammar_toml="= 3")).returncode == 1
    assert run_ucp("check", "-g", tmp_path / "none").returncode == 2


def test_rules_that_only_call_each_other_are_unused(pets):
    folder = pets(words_ucp="one: advance, two;\ntwo: advance, one;", trees_links="$idle = NOUN;")
    assert messages(folder) == ["'$idle' is never used", "'one' is never used", "'two' is never used"]


def test_a_rule_passed_as_an_argument_is_used(pets):
    assert messages(pets(words_ucp="via(r): $r;\nfar: noun;", words_dict="pig via(far);")) == []


def test_duplicates_are_found_across_files_but_homographs_are_not(pets, tmp_path):
    (tmp_path / "my.dict").write_text("dog verb;\ncat   noun ;\n")
    (fault,) = check(pets(), [tmp_path / "my.dict"])
    assert (fault.position[1:], fault.message) == ((2, 1), "duplicate article 'cat'")


@pytest.mark.parametrize(
    "addition",
    [{"words_dict": "pig not <& colour> = 'pink, noun;"}, {"trees_links": "<LPink> [ { *[colour=pink] -> root(*) } ]"}],
)
def test_an_attribute_that_is_never_set(pets, tmp_path, addition):
    folder = pets(**addition)
    assert messages(folder) == ["the attribute 'colour' is tested but never set"]
    (tmp_path / "my.dict").write_text("hog <& colour> :=: 'pink, noun;")
    assert messages(folder, tmp_path / "my.dict") == []


def test_an_extension_is_not_blamed_for_what_it_leaves_idle(pets, tmp_path):
    new_grammar(tmp_path / "more", extends=pets())
    (tmp_path / "more" / "rules.ucp").write_text("noun: uninflected('NOUN);\nverb: noun;\nmine: noun;")
    assert "'s.ending' is never used" not in messages(tmp_path / "more")
    assert "'mine' is never used" in messages(tmp_path / "more")


@pytest.mark.parametrize(
    ("condition", "goal", "unset"),
    [("COLOUR", "SIZE", ["colour"]), ("UPOS", "SIZEE", ["sizee"]), ("SIZE", "LEMMA", [])],
)
def test_a_cap_property_that_is_never_set(pets, condition, goal, unset):
    rules = f"""
        rule GROW lhs A conditions not (empty ({condition} of A)) rhs Z (A)
          assignments cond (notempty (UPOS of A), assign (SIZE of Z, big)) end
        scout S use rule GROW end
        mission T subproblems solve (S) goal (G, notempty ({goal} of G)) end"""
    folder = pets(grammar_toml='[missions]\nrules = ["a.cap"]\ntop = "T"', a_cap=rules)
    (folder / "trees.links").unlink()
    assert messages(folder) == [f"the attribute '{name}' is tested but never set" for name in unset]


def test_an_article_that_gives_no_word_in_a_grammar_of_ones_own(pets):
    (fault,) = check(pets(words_dict="pig <& upos> :=: 'VERB, noun;"))
    assert fault.message.startswith("the article 'pig' gives no word: ")
    assert fault.hint.startswith("It fails at <& upos> :=: 'NOUN in noun")


def test_only_a_near_miss_is_an_unknown_value_in_a_grammar_of_ones_own(pets):
    (fault,) = check(pets(words_dict="oh uninflected('INTJ); pork uninflected('NOUNS);"))
    assert (fault.message, fault.hint) == (
        "no rule knows the value 'NOUNS' of 'upos'",
        "The nearest known value is 'NOUN'.",
    )
