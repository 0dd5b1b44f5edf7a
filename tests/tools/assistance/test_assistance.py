"""Names and immediate faults in the bundled grammars, which have every notation and a large dictionary."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formalism.outlines.procedural import DictionaryOutliner
from formalism.procedural.reader import read_dictionary
from formalism.source import Source
from ucp.ground.manifest import bundled_grammars
from ucp.tools.assistance import names
from ucp.tools.assistance.completion import completions
from ucp.tools.assistance.draft import LARGE, Draft
from ucp.tools.assistance.faults import immediate_faults


def typed(grammar, name, more):
    """A draft with more text at the end of a file, the file, and the offset of ‸."""
    draft = Draft(grammar)
    path = next(path for path in draft.files if path.match(name))
    text = draft.source(path).text + more
    draft = Draft(grammar, texts={path: text.replace("‸", "")})
    return draft, draft.files[path], text.find("‸")


@pytest.mark.parametrize("grammar", sorted(set(bundled_grammars()) - {"swedish", "thai"}))
def test_a_sound_grammar_has_no_immediate_faults(grammar):
    draft = Draft(grammar)
    written = [path for path in draft.files if "generated" not in str(path)]
    assert [fault for path in written for fault in immediate_faults(draft, path)] == []


@pytest.mark.parametrize(
    ("grammar", "name", "more", "written"),
    [
        ("english", "words.ucp", "x: S.End‸ing;", "s.ending: "),
        ("english", "words.ucp", "x(class): noun($cl‸ass);", "x(class): noun($class);"),
        ("english", "words.ucp", "x: process(wo‸rds);", 'words = ["'),
        ("english", "words.ucp", "x: <& lemma> = 'ham‸mer;", "hammer "),
        ("english", "words.ucp", "x: y‸\ny: store;", "y: store;"),
        ("english", "trees.links", "<L> [ { CAg‸ree(*, +) -> ", "<CAgree(Subject, Verb)>"),
        ("english", "trees.links", "<LPrep‸osition add> [ { x +2.5: -> } ]", "<LPreposition>"),
        ("german", "missions.cap", "mission M subproblems solve (clau‸ses) end", "mission CLAUSES\n"),
        ("german", "missions.cap", "scout S use rule DEGREE+‸ADJ end", "rule DEGREE+ADJ\n"),
        ("japanese", "*.dep", "x: [$nominal] ag‸ent [$nominal];", "relation agent AGT,"),
        ("japanese", "*.dep", "x: [$top‸ic", "$topic = "),
    ],
)
def test_a_use_leads_to_its_definition(grammar, name, more, written):
    draft, file, offset = typed(grammar, name, more)
    (found,) = names.definitions(draft, file, names.name_at(draft, file, offset))
    assert found.definition.text.startswith(written)


@pytest.mark.parametrize(
    ("grammar", "name", "more", "offered", "not_offered"),
    [
        ("english", "words.ucp", "x(own): noun($‸", "$own", "$class"),
        ("english", "words.ucp", "x: process(‸", "words", "advance"),
        ("english", "trees.orders", "<Mine> LN‸", "LNounPhrase", "CAgree"),
        ("english", "readings.links", "<L> [ { *[NOUN] -> c‸", "cut", "attach"),
        ("german", "missions.cap", "mission M subproblems solve (‸", "CLAUSES", "DEGREE+ADJ"),
        ("german", "missions.cap", "scout S use rule DE‸", "DEGREE+ADJ", "PARSE-GERMAN"),
        ("japanese", "*.dep", "x: [$nominal] a‸", "agent", "$nominal"),
        ("japanese", "*.dep", "x: [$‸", "$nominal", "agent"),
    ],
)
def test_completion_offers_what_can_stand_there(grammar, name, more, offered, not_offered):
    texts = [each.text for each in completions(*typed(grammar, name, more))[1]]
    assert offered in texts
    assert not_offered not in texts


@pytest.mark.parametrize(
    ("grammar", "name", "more", "meant"),
    [
        ("english", "words.ucp", "x(class): noun($clas);", "$class"),
        ("english", "trees.rules", "$x = $nomnal;", "$nominal"),
        ("german", "missions.cap", "mission M subproblems solve (CLUASES) end", "CLAUSES"),
        ("japanese", "*.dep", "x: [$nominal] agnet [$nominal];", "agent"),
    ],
)
def test_an_undefined_name_is_seen_at_once(grammar, name, more, meant):
    draft, file, _ = typed(grammar, name, more)
    assert [fault.hint for fault in immediate_faults(draft, file.path)] == [f"Did you mean '{meant}'?"]


def test_a_further_key_is_not_taken_for_a_rule():
    draft, file, _ = typed("english", "content-words.dict", "ox noun('thing),\noxen: pronuon;")
    assert [fault.message for fault in immediate_faults(draft, file.path)] == ["unknown rule 'pronuon'"]


def test_a_large_file_has_its_faults_at_once_and_is_loaded_as_it_was_saved():
    draft, file, _ = typed("swedish", "generated/adjectives.dict", "snork adj.fni;\nblorp adj.fin uncommon;\n")
    assert len(draft.source(file.path).text) > LARGE
    found = [(fault.source_line, fault.hint) for fault in immediate_faults(draft, file.path)]
    assert found == [("blorp adj.fin uncommon;", ""), ("snork adj.fni;", "Did you mean 'adj.fin'?")]
    assert draft.edits == {}


@settings(max_examples=100)
@given(st.lists(st.sampled_from(["a b;", "a|b c, d('e);", "a b", "a if;", '"a;', "# a;", "a b; # c", "(", ";", ""])))
def test_the_essence_of_a_dictionary_has_its_faults(lines):
    source, faults = Source("x", "\n".join(lines)), []
    read_dictionary(source, faults)
    found = DictionaryOutliner().faults(source)
    assert [(each.position, each.message) for each in found] == [(each.position, each.message) for each in faults]


@pytest.mark.parametrize(
    ("grammar", "name"),
    [("english", "*.ucp"), ("english", "*.dict"), ("english", "*.links"), ("german", "*.cap"), ("japanese", "*.dep")],
)
def test_any_piece_of_a_file_can_be_outlined(grammar, name):
    draft, file, _ = typed(grammar, name, "")
    text = draft.source(file.path).text[-400:]
    for piece in (part for cut in range(0, len(text), 3) for part in (text[:cut], text[cut:])):
        file.outliner.wanted(piece)
        for each in file.outliner.names(piece):
            assert piece[each.start : each.end].strip('$"').replace("|", "") == each.text.strip('$"')
