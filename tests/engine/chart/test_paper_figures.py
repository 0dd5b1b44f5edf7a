"""The spellings of Sågvall Hein's figures: `:=`, `::=`, `x` for `*`, capitals, and a space before a bracket."""

import pytest

WORDS = """
till <& lex> := 'till, <& morph.cat> := 'word.cand, <& syn.cat> := 'prep,
    advance, <x char :type> = 'sep, minorstore,
    majorprocess (indeclineable), majorprocess (prep.phrase), process (sep);
hos <& lex> := 'hos, preposition.action;
oss <& lex> := 'vi, <& syn.cat> := 'pron, candidate;
"""
SEPARATORS = """
" " <& morph.cat> := 'space, store, advance, process (words);
"," <& first morph.cat> ::= 'space, <& second syn.cat> ::= 'sign.of.punct, <& second lex> ::= 'comma,
    store (<& first>,<& second>);
"""
RULES = """
TOP: PROCESS(words);
candidate: <& morph.cat> := 'word.cand, advance, <x char :type> = 'sep, minorstore,
    majorprocess (indeclineable), process (sep);
preposition.action: <& syn.cat> := 'prep, candidate, majorprocess (prep.phrase);
indeclineable: <x morph.cat> = 'word.cand, <& word> := <x lex>, <& class> := <x syn.cat>, advance,
    <x morph.cat> = 'space, store;
prep.phrase: <x class> = 'prep, <& head> := <x word>, advance, <x class> = 'pron, <& object> := <x word>,
    (store // advance, <x syn.cat> = 'sign.of.punct, <& mark> := <x lex>, store);
"""


@pytest.mark.parametrize(
    ("text", "analyses"),
    [
        ("till oss", [{"head": "till", "object": "vi"}]),
        ("hos oss,", [{"head": "hos", "object": "vi", "mark": "comma"}]),
        ("tilloss", []),
    ],
)
def test_articles_drive_a_phrase_rule(parsed, text, analyses):
    toml = '[characters]\nsep = " ,"'
    assert parsed(RULES, text, input="characters", toml=toml, words=WORDS, sep=SEPARATORS).analyses == analyses
