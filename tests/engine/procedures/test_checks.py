import pytest

import ucp

FAULTY = [
    ("top: noun.phrse; noun.phrase: store;", "unknown rule 'noun.phrse'", "Did you mean 'noun.phrase'?"),
    ("top: stroe;", "unknown rule 'stroe'", "Did you mean 'store'?"),
    ("top: process(wrods);", "unknown rule or dictionary 'wrods'", "Did you mean 'words'?"),
    ("top: words;", "unknown rule 'words'", "process(words)"),
    ("top: go(nowhere); go(name): process($name);", "unknown rule or dictionary 'nowhere'", ""),
    ("top: top;", "calls itself without an advance", "top → top"),
    ("top: <* word>, other; other: (advance / continue), not top;", "calls itself without an advance", "other → top"),
    ("top: again(top); again(name): $name;", "calls itself without an advance", ""),
    ("top: pair('a); pair(one, two): store;", "takes 2 arguments, not 1", ""),
    ("top: process(pair); pair(one): store;", "takes arguments", ""),
    ("top: process;", "is written process(name)", ""),
    ("top: forget('a);", "expected a path", ""),
    ("top: score(high);", "expected a number", ""),
    ("top: <& a> :=: $vowles; $vowels = 'a;", "unknown parameter or named value", "$vowels"),
    ("top: <& a> :=: $a; $a = {'x $a};", "defined by itself", ""),
    ("top: store; top: failure;", "already defined at", "rules.ucp:1:1"),
    ("top: store; store: failure;", "is an operator", ""),
    ("top: consult(words, 'a);", "cannot advance", ""),
]


@pytest.mark.parametrize(("rules", "message", "detail"), FAULTY)
def test_faults_are_found_on_loading(grammar_folder, rules, message, detail):
    with pytest.raises(ucp.GrammarError) as caught:
        ucp.load(grammar_folder(rules, words="a advance, store;"))
    assert message in str(caught.value)
    assert detail in str(caught.value)
    assert "^" in str(caught.value)


@pytest.mark.parametrize(
    ("dictionary", "message"),
    [
        ("a store;\nb nuon;", "words.dict:2:3: unknown rule 'nuon'"),
        (":lnoger no;", "Did you mean 'longer'?"),
        (":longer perhaps;", "expected 'yes' or 'no'"),
        (":on-match advance;", "cannot advance"),
        (":otherwise(missing) store;", "unknown rule 'missing'"),
    ],
)
def test_faults_in_dictionaries(grammar_folder, dictionary, message):
    with pytest.raises(ucp.GrammarError) as caught:
        ucp.load(grammar_folder("top: process(words);", words=dictionary))
    assert message in str(caught.value)


def test_faults_in_several_files_come_in_one_error(grammar_folder):
    with pytest.raises(ucp.GrammarError) as caught:
        ucp.load(grammar_folder("top: ,; other: );", words="a ;"))
    assert len(caught.value.diagnostics) == 3


def test_a_left_out_rule_fails_and_an_unknown_one_is_an_error(grammar_folder):
    folder = grammar_folder("top: first / second; first: store([a: 'x]); second: store([a: 'y]);")
    assert ucp.load(folder, without=["First"]).parse("w")[0].analyses == [{"a": "y"}]
    with pytest.raises(ucp.UcpError, match="Did you mean 'first'"):
        ucp.load(folder, without=["frist"])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<& kind> :=: $kind", "process($kind)", "unknown rule or dictionary 'k0'"),
        ("plain: store;", "plain(x): store;", "'plain' takes 1 argument, not 0"),
        ("plain: store;", "", "unknown rule 'plain'"),
    ],
)
def test_a_large_dictionary_that_has_passed_is_checked_again_when_its_rules_change(grammar_folder, old, new, message):
    rules = "top: process(words); of(kind): keep($kind); keep(kind): <& kind> :=: $kind; plain: store;"
    folder = grammar_folder(rules, words="".join(f"w{n} of('k{n}), plain;\n" for n in range(150)))
    ucp.load(folder)
    (folder / "rules.ucp").write_text(rules.replace(old, new))
    with pytest.raises(ucp.GrammarError, match=message):
        ucp.load(folder)
