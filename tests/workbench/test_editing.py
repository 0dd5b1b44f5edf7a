import tomllib
import unicodedata

import pytest

import ucp
from ucp.ground.manifest import bundled_folder
from ucp.ground.notation import Place
from ucp.tools.editing.definitions import RULES
from ucp.tools.editing.listing import with_file_listed
from ucp.tools.editing.typed import is_complete
from ucp.workbench import Session


def contents(*folders):
    return {path: path.read_bytes() for folder in folders for path in folder.rglob("*") if path.is_file()}


def tags(parser, form):
    return [reading.upos for reading in parser.reader.readings(form)]


def test_a_definition_acts_at_once_and_is_written_only_by_save(chart_grammar):
    before, session = contents(chart_grammar), Session(chart_grammar)
    session.load("la luna rema")
    assert session.finish().status == "no-parse"
    assert session.define("luna noun('f);") == ["added the article luna in chart/words.dict"]
    assert session.position == 0 and session.finish().status == "ok"
    assert contents(chart_grammar) == before
    assert session.save() == [chart_grammar / "words.dict"]
    assert ucp.load(chart_grammar).parse("la luna rema")[0].status == "ok"


@pytest.mark.parametrize(
    ("definition", "place", "file", "old", "new"),
    [
        ("mira verb;", None, "words.dict", "mira noun('f);", "mira verb;"),
        ("lo verb;", None, "words.dict", "lo det('m);", "lo verb;"),
        ("toro det('m);", None, "words.dict", "noun('m);\nrema verb;\ntoro verb;", "det('m);\nrema verb;"),
        ("mira verb; mir|a verb;", None, "words.dict", "mira noun('f);", "mira verb;\nmir|a verb;"),
        ("AGREE: continue;", None, "phrases.ucp", "agree: <& gender> :=: <* gender>;", "AGREE: continue;"),
        ("pp: store;", "phrases", "phrases.ucp", "<* gender>;\n", "<* gender>;\n\npp: store;\n"),
        ("{ stop: -[VERB] & *[X] -> root(*) }", None,
         "dtc.links", "*[PUNCT] -> attach(-, *, punct)", "*[X] -> root(*)"),
        ("{ x: *[X] -> root(*) }", "LPhrases", "dtc.links", 'mira"\n', 'mira"\n  { x: *[X] -> root(*) }\n'),
        ("<Main> LPhrases LRoot", None, "dtc.links", "ranked( LPhrases LClauses )", "LPhrases"),
        (
            "# Any.\n{ article: *[DET] & +[NOUN] -> attach(+, *, det) }", None, "dtc.links",
            "An article agrees with its noun.\n  { article: *[DET] & +[NOUN] & agree(*.gender, +.gender)",
            "Any.\n  { article: *[DET] & +[NOUN]",
        ),
    ],
)  # fmt: skip
def test_nothing_but_the_definition_changes_in_its_file(staged_grammar, definition, place, file, old, new):
    before, session = contents(staged_grammar), Session(staged_grammar)
    session.define(definition, place)
    session.save()
    path = staged_grammar / file
    assert old.encode() in before[path]
    assert contents(staged_grammar) == before | {path: before[path].replace(old.encode(), new.encode())}


@pytest.mark.parametrize(
    ("encoding", "line_end", "form"),
    [("utf-8-sig", "\r\n", "NFC"), ("cp1252", "\r\n", "NFC"), ("utf-16", "\n", "NFC"), ("utf-8", "\r", "NFD")],
)
def test_saving_keeps_encoding_and_line_ends(chart_grammar, encoding, line_end, form):
    def encoded(text):
        return text.replace("\n", line_end).encode(encoding)

    path = chart_grammar / "words.dict"
    text = unicodedata.normalize(form, "# Blåbär\n") + path.read_text()
    path.write_bytes(encoded(text))
    session = Session(chart_grammar)
    session.define("rema noun('f); såg verb;")
    session.save()
    assert path.read_bytes() == encoded(text.replace("rema verb;", "rema noun('f);") + "såg verb;\n")


def test_what_the_encoding_cannot_hold_is_not_written_and_not_lost(chart_grammar):
    path = chart_grammar / "words.dict"
    path.write_bytes("# é\n".encode("cp1252") + path.read_bytes())
    before, session = contents(chart_grammar), Session(chart_grammar)
    session.define("verb: word('verb), continue;")
    session.define("łódź verb;")
    with pytest.raises(ucp.UcpError, match="has no 'ł'"):
        session.save()
    assert contents(chart_grammar) == before and len(session.workspace.changes) == 2


@pytest.mark.parametrize(
    ("definition", "message"),
    [
        ("luna noun('f", "<definition>:1:13"),
        ("luna nuon('f);", "Did you mean 'noun'"),
        ("{ subject: *[NOUN] -> atach(+, *, nsubj) }", "Did you mean 'attach'"),
        ("{ subject: *[NOUN -> }", "<definition>:1:19"),
        ("{ novel: *[X] -> root(*) }", "define in LINK"),
        ("<LNew> [ { *[X] -> root(*) } ]", "say which stage"),
        (":fold yes;", "steers a whole dictionary"),
        ("# only a comment", "nothing to define"),
    ],
)
def test_a_fault_leaves_the_grammar_as_it_was(staged_grammar, definition, message):
    session = Session(staged_grammar)
    session.define("sol noun('m);")
    parser = session.parser
    with pytest.raises(ucp.UcpError, match=message):
        session.define(definition)
    assert session.parser is parser and len(session.workspace.changes) == 1


def test_what_others_wrote_meanwhile_survives_a_save(staged_grammar):
    session, path = Session(staged_grammar), staged_grammar / "words.dict"
    session.define("rema noun('f);")
    path.write_text("sol noun('m);\n" + path.read_text())
    session.save()
    parser = ucp.load(staged_grammar)
    assert (tags(parser, "sol"), tags(parser, "rema")) == (["NOUN"], ["NOUN"])


def test_reloading_a_broken_file_keeps_the_working_grammar(staged_grammar):
    session = Session(staged_grammar)
    session.define("sol noun('m);")
    (staged_grammar / "rules.ucp").write_text("oops")
    with pytest.raises(ucp.GrammarError):
        session.workspace.reload()
    assert tags(session.parser, "sol") == ["NOUN"]


def test_undo_and_add(staged_grammar):
    session = Session(staged_grammar)
    session.workspace.define("mira verb;", keeps_old=True)
    session.define("mira det('f);")
    assert tags(session.parser, "mira") == ["DET"]
    session.workspace.undo()
    assert tags(session.parser, "mira") == ["NOUN", "VERB"]


def test_changes_to_a_bundled_grammar_become_a_grammar_that_extends_it(tmp_path):
    bundled = bundled_folder() / "grammars" / "english", bundled_folder() / "dictionaries" / "english"
    before, session = contents(*bundled), Session("english")
    session.define("robot uninflected('ADJ);")
    session.workspace.define("box uninflected('ADV);", keeps_old=True)
    session.define("{ determiner: *[DET] -> attach(+, *, art) }")
    session.define("extra: continue;")
    assert not (tmp_path / "my-english").exists()
    session.save()
    assert contents(*bundled) == before
    parser = ucp.load(tmp_path / "my-english")
    assert (tags(parser, "robot"), sorted(tags(parser, "box"))) == (["ADJ"], ["ADV", "NOUN"])
    assert parser.parse("the room")[0].words[0].deprel == "art"

    later = Session("english")
    later.define("robot uninflected('INTJ);")
    later.define("box uninflected('INTJ);")
    later.save()
    parser = ucp.load(tmp_path / "my-english")
    assert (tags(parser, "robot"), tags(parser, "box"), "extra" in parser.rule_names) == (["INTJ"], ["INTJ"], True)


def test_new_articles_go_to_the_users_dictionary(tmp_path):
    (own := tmp_path / "own.dict").write_text("# Mine.")
    session = Session("english", dictionaries=[own])
    session.define("gadget noun('thing);")
    assert session.save() == [own]
    assert own.read_text() == "# Mine.\ngadget noun('thing);\n"


def test_another_grammar_is_not_taken_for_the_users_own(chart_grammar):
    with pytest.raises(ucp.UcpError, match="holds another grammar"):
        Session("english", save_to=chart_grammar).define("extra: continue;")


@pytest.mark.parametrize(
    "text",
    ["format = 1", 'rules = []\n[dtc]\nrules = ["x"]\n', 'rules = "a" # why\n', '# On DTC.\n[dtc]\nlinks = [\n"a"]\n'],
)
@pytest.mark.parametrize("place", [RULES, Place("dtc", "links"), Place("dictionaries", "outer.endings")])
def test_listing_a_file_adds_it_and_keeps_the_rest(text, place):
    changed = with_file_listed(text, place, "new")
    table = tomllib.loads(changed)
    assert "new" in (table[place.table] if place.table else table)[place.key]
    assert all(changed.count(part) == text.count(part) for part in ('"a"', '"x"', "# why", "# On DTC.\n[dtc]"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [("a b;", True), ("a b; # c", True), ('a b ";"', False), ("a b # ;", False), ("<L>", False), ("<L> [ {", False),
     ('{ *[form="{"] -> root(*) }', True), ("<Main> A B", True), ("", False)],
)  # fmt: skip
def test_a_definition_is_read_to_its_end(staged_grammar, text, expected):
    assert is_complete(ucp.load(staged_grammar), text) is expected
