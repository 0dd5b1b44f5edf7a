import json
import tomllib
from pathlib import Path

import pytest

from ucp.frontends.highlighting import lexers
from ucp.frontends.highlighting.patterns import EXTENSION
from ucp.tools.assistance.draft import Draft

ROOT = Path(__file__).parents[3]
POINTS = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["entry-points"]["pygments.lexers"]
LEXERS = {language: getattr(lexers, point.partition(":")[2])() for language, point in POINTS.items()}


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("ucp", "#+ en bil\nnp(x): not <* case> = 'Gen, agree($x); # \"a", {
            "en bil": "Special", "np": "Function", "not": "Keyword", " case": "Attribute", "'Gen": "Symbol",
            "agree": "Builtin", "$x": "Variable", '# "a': "Single",
        }),
        ("ucp-dict", ':fold yes;\nflick|a noun.gata; "#" mark("#");\nน้ำ noun;', {
            ":fold": "Keyword", "flick|a": "Class", "noun.gata": "Builtin", "น้ำ": "Class", '"#"': "Double",
        }),
        ("cuparse", "<LObject repeat> [ { far-object +2.5: *[case=Gen $x] -> attach(A, +, nsubj:pass) } ]", {
            "LObject": "Class", "far-object": "Function", "+2.5": "Number", "case": "Attribute", "$x": "Variable",
            "attach": "Builtin", "A": "Pseudo", "nsubj:pass": "Symbol",
        }),
        ("ucp-cap", "rule DET+N=>NP lhs D conditions eq (MS of D, NP) end", {
            "DET+N=>NP": "Function", "lhs": "Keyword", "eq": "Builtin", "MS": "Attribute", "NP": "Symbol",
        }),
        ("ucp-dep", "actor: [particle = が] agent [$verb], cost 1;", {
            "actor": "Function", "particle": "Attribute", "が": "Symbol", "agent": "Class", "cost": "Keyword",
        }),
    ],
)  # fmt: skip
def test_tokens(language, text, expected):
    tokens = list(LEXERS[language].get_tokens(text))
    assert "".join(value for _, value in tokens) == text + "\n"
    assert expected.items() <= {value: kind[-1] for kind, value in tokens}.items()


def test_the_extension_the_lexers_and_the_server_agree_on_the_languages():
    contributes = json.loads((EXTENSION / "package.json").read_text("utf-8"))["contributes"]
    files = (file for grammar in ("english", "german", "japanese") for file in Draft(grammar).files.values())
    served = {file.outliner.language: list(file.outliner.suffixes) for file in files}
    assert {each["id"]: each["extensions"] for each in contributes["languages"]} == served
    assert {name: [each[1:] for each in lexer.filenames] for name, lexer in LEXERS.items()} == served
    for grammar in contributes["grammars"]:
        assert json.loads((EXTENSION / grammar["path"]).read_text("utf-8"))["scopeName"] == grammar["scopeName"]
