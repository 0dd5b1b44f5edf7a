"""`ucp lsp`, through the protocol, on an extension of the English grammar."""

import pytest

FILES = {
    "base/grammar.toml": 'format = 1\nextends = "english"\n[dtc.renamed]\n"$old" = "$nominal"\n',
    "grammar.toml": """format = 1
extends = "base"
rules = ["own.ucp"]
[dictionaries]
words = ["own.dict"]
[dtc]
links = ["own.links"]
""",
    "own.ucp": """# A *thing* that is <b>counted</b>.
#+ She opens crates. => crates/crate/NOUN
noun.thing: noun('thing);
""",
    "own.dict": "crate noun.thing;\nbarrel noun.thing;\n",
    "own.links": """<LPreposition>
[
  # A preposition depends on its noun.
  #+ She works in the room. => room case in
  { preposition: *[ADP] & +[$old] -> attach(+, *, case) } ]
""",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own").resolve()
    (folder / "base").mkdir()
    for name, text in FILES.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def server(start_server, folder):
    return start_server(folder, textDocument={"hover": {"contentFormat": ["markdown"]}})


@pytest.fixture
def client(server):
    yield server
    for path in list(server.texts):
        server.close(path)
    assert server.request("textDocument/documentSymbol", textDocument={"uri": "untitled:1"}) == []
    assert server.notices == []


def labels(client, path, marked):
    return [item["label"] for item in sorted(client.ask("completion", path, marked), key=lambda item: item["sortText"])]


def test_a_fault_comes_and_goes_as_one_types(client, folder):
    path = client.open(folder / "own.dict")
    client.replace(path, "barrel noun.thing", "barrel noun.thnig")
    assert client.faults(path, "thnig") == [("noun.thnig", "unknown rule 'noun.thnig'\nDid you mean 'noun.thing'?")]
    line = {"start": {"line": 1, "character": 0}, "end": {"line": 1, "character": 0}}
    asked = {"textDocument": {"uri": path.as_uri()}, "range": line, "context": {"diagnostics": []}}
    (action,) = client.request("textDocument/codeAction", **asked)
    (edit,) = action["edit"]["changes"][path.as_uri()]
    client.replace(path, client.covered(path, edit["range"]), edit["newText"])
    assert client.texts[path] == FILES["own.dict"]
    assert client.faults(path) == []


@pytest.mark.parametrize(
    ("name", "text", "marked"),
    [
        ("own.ucp", "noun.thing: noun('thing) store;", "store"),
        ("own.dict", "crate noun.thing\nbarrel noun.thing;", "barrel"),
        ("own.links", "<L> [ { *[ADP] -> attach(+, *, case)) } ]", ")"),
        ("loose.cap", "rule R lhs A + + B end", "+"),
        ("loose.dep", "actor: [a = b] agent [c], cots 1;", "cots"),
    ],
)
def test_syntax_errors_in_every_notation(client, folder, name, text, marked):
    found = client.faults(client.open(folder / name, text), "cots" if marked == "cots" else "expected")
    assert marked in [covered for covered, _ in found]
    assert any("not listed in the grammar" in message for _, message in found) == name.startswith("loose")


def test_an_unsaved_change_shows_its_faults_in_a_file_that_is_not_open(client, folder):
    path = client.open(folder / "own.ucp")
    client.replace(path, "noun.thing:", "noun.item:")
    assert client.faults(folder / "own.dict", "unknown rule")[0][0] == "noun.thing"
    client.close(path)
    assert client.faults(folder / "own.dict") == []


def test_a_stage_checks_what_syntax_cannot(client, folder):
    path = client.open(folder / "own.links", FILES["own.links"].replace("attach", "atach"))
    assert client.faults(path, "atach") == [("atach", "'atach' is not an action in DTC\nDid you mean 'attach'?")]


def test_a_failing_example_is_marked_and_moves_with_its_line(client, folder):
    path = client.open(folder / "own.links")
    client.replace(path, "*, case)", "*, mark)")
    marked = [("#+ She works in the room. => room case in", "expected room case in\nFound: room mark in")]
    assert client.faults(path, "expected room") == marked
    client.replace(path, "<LPreposition>", "\n\n<LPreposition>")
    assert client.faults(path, "expected room") == marked
    client.replace(path, "*, mark)", "*, case)")
    assert client.faults(path) == []


def test_an_open_dictionary_outside_the_grammar_counts(client, tmp_path):
    text = "#+ keg => keg/keg/NOUN\n#+ kegs => kegs/keg/VERB\nkeg noun.thing;\n\nhalf noun("
    path = client.open(tmp_path.resolve() / "mine.dict", text)
    _, example = client.faults(path, "kegs")
    assert example == ("#+ kegs => kegs/keg/VERB", "expected kegs/keg/VERB\nFound: kegs/keg/NOUN")


def test_a_broken_manifest_is_marked_and_the_other_files_are_still_served(client, folder):
    words, toml = client.open(folder / "own.dict"), client.open(folder / "grammar.toml")
    client.replace(toml, "rules =", "rulse =")
    assert client.faults(toml, "unknown key") == [("rulse", "unknown key 'rulse'\nDid you mean 'rules'?")]
    assert client.located(client.ask("definition", words, "noun.th‸ing")) == [("own.ucp", 3, "noun.thing")]


def test_completion_puts_paradigms_first_and_replaces_the_whole_name(client, folder):
    path = client.open(folder / "own.dict", FILES["own.dict"] + "keg noun.t\ncask noun('t")
    offered = labels(client, path, "keg noun.t‸")
    assert offered.index("noun.thing") < offered.index("s.ending") < offered.index("advance")
    item = next(each for each in client.ask("completion", path, "keg noun.t‸") if each["label"] == "noun.thing")
    assert client.covered(path, item["textEdit"]["range"]) == "noun.t"
    assert item["detail"] == "A *thing* that is <b>counted</b>."
    assert {"'thing", "'tool"} <= set(labels(client, path, "noun('t‸"))
    assert labels(client, path, "bar‸rel") == []


def test_completion_knows_the_stage(client, folder):
    path = client.open(folder / "own.links")
    offered = labels(client, path, "-> at‸")
    assert {"attach", "AObject", "$nominal"} <= set(offered)
    assert {"cut", "noun.thing", "LRoot"}.isdisjoint(offered)
    assert labels(client, path, "A prepos‸") == []


def test_hover_shows_a_rule_with_its_comment_and_examples_as_text(client, folder):
    shown = client.ask("hover", client.open(folder / "own.dict"), "crate no‸un")["contents"]["value"]
    assert r"A \*thing\* that is \<b\>counted\</b\>." in shown
    assert "```ucp\n#+ She opens crates. => crates/crate/NOUN\nnoun.thing: noun('thing);\n```" in shown
    shown = client.ask("hover", client.open(folder / "own.links"), "{ prep‸osition")["contents"]["value"]
    assert shown.startswith("A preposition depends on its noun.\n\n```cuparse\n#+ She works")


def test_hover_shows_the_forms_of_an_unsaved_article_beside_a_faulty_one(client, tmp_path):
    path = client.open(tmp_path.resolve() / "mine.dict", "move noun.thing;\nhalf noun(;\nkeg verb('AGT);\n")
    forms, namesakes = client.ask("hover", path, "mo‸ve")["contents"]["value"].split("```ucp-dict")
    assert "moves" in forms and "Number=Plur" in forms and "VERB" not in forms
    assert "verb(" in namesakes and "content-words.dict:" in namesakes
    assert "keged" in client.ask("hover", path, "‸keg")["contents"]["value"]
    assert client.ask("hover", path, "ha‸lf")["contents"]["value"] == "This article gives no form."


def test_definitions_and_references_cross_files_and_old_names(client, folder):
    links, rules = client.open(folder / "own.links"), client.open(folder / "own.ucp")
    assert client.located(client.ask("definition", links, "$o‸ld")) == [("trees.rules", 3, "$nominal")]
    found = client.located(client.ask("references", links, "<LPrep‸", context={"includeDeclaration": True}))
    assert {name for name, _, _ in found} == {"own.links", "trees.links", "trees.orders"}
    found = client.located(client.ask("references", rules, "‸noun.thing:", context={"includeDeclaration": False}))
    assert found == [("own.dict", 1, "noun.thing"), ("own.dict", 2, "noun.thing")]


def test_symbols_and_colours(client, folder):
    document = {"uri": client.open(folder / "own.links").as_uri()}
    symbols = client.request("textDocument/documentSymbol", textDocument=document)
    assert [symbol["name"] for symbol in symbols] == ["LPreposition", "preposition"]
    data = client.request("textDocument/semanticTokens/full", textDocument=document)["data"]
    kinds = client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
    assert data[:10] == [0, 1, 12, kinds.index("class"), 0, 2, 2, 36, kinds.index("comment"), 0]


AWKWARD = '\ufeff# \u2028\f\r\n"😀a\u030a" noun.thing; "é" noun.thing, nuon(\'x);\r\n'


def test_positions_are_utf_16_in_the_text_as_it_was_typed(client, folder):
    path = client.open(folder / "own.dict", AWKWARD)
    client.replace(path, "nuon", "nonu")
    assert [covered for covered, _ in client.faults(path, "nonu")] == ["nonu"]
    assert client.covered(path, client.ask("hover", path, '" ‸noun.thing,')["range"]) == "noun.thing"


def test_utf_8_can_be_negotiated_and_the_server_ends_cleanly(start_server, folder):
    client = start_server(folder, general={"positionEncodings": ["utf-8", "utf-16"]})
    assert client.capabilities["positionEncoding"] == "utf-8"
    path = client.open(folder / "own.dict", AWKWARD)
    client.replace(path, "nuon", "nonu")
    assert [covered for covered, _ in client.faults(path, "nonu")] == ["nonu"]
    assert client.ask("hover", path, '" ‸noun.thing,')["contents"]["kind"] == "plaintext"
    assert client.end() == 0


def test_no_grammar_is_a_bad_call(run_ucp):
    result = run_ucp("lsp", "--grammar", "swedsh")
    assert (result.returncode, result.stdout) == (2, "")
    assert "Did you mean 'swedish'?" in result.stderr
