import pytest

import ucp
from formalism.source import Source
from ucp.tools.weighing.rewriting import with_weights

FILES = {
    "grammar.toml": """format = 2\nstart = "words"\nrules = ["rules.ucp"]\n[dictionaries]\nwords = ["words.dict"]
[words]\ntest = "is.word"\n[ld]\nlinks = ["ld.links"]\n[dtc]\nlinks = ["dtc.links"]\n""",
    "rules.ucp": 'word(tag): <& upos> :=: $tag, advance, <* char> = \'" ", minorstore;\nis.word: <* upos>;\n',
    "words.dict": "ka word('NOUN); ko word('NOUN); mi word('ADJ); mi word('VERB);\n",
    "ld.links": "<LGuess undecided> [ { verb: -> favour(*, [VERB], 0.6) } ]\n<Main> LGuess\n",
    "dtc.links": """# Kept as it is.\r
<L> [ { object +1.0: *[NOUN] & -[VERB] & favour(1, *[form=ko]) -> attach(-, *, obj) }\r
{ oblique +1.0: *[NOUN] & -[VERB] -> attach(-, *, obl) } ]\r\n<Main> ranked( L )\r\n""",
}
SENTENCE = "1\tmi\tmi\tVERB\t_\t_\t0\troot\t_\t_\n2\t{}\t_\tNOUN\t_\t_\t1\t{}\t_\t_\n\n"


@pytest.fixture
def folder(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_bytes(text.encode())
    (tmp_path / "train.conllu").write_text(20 * (SENTENCE.format("ka", "obj") + SENTENCE.format("ko", "obl")))
    return tmp_path


def relations(folder):
    return [sentence.words[1].deprel for sentence in ucp.load(folder).parse("mi ka\nmi ko")]


def test_the_weights_come_to_follow_the_treebank(folder, run_ucp):
    assert relations(folder) == ["obj", "obj"]
    run = run_ucp("weigh", "--grammar", folder, folder / "train.conllu")
    assert run.returncode == 0, run.stderr
    assert relations(folder) == ["obj", "obl"]
    written = (folder / "dtc.links").read_bytes()
    assert written.startswith(b"# Kept as it is.\r\n")
    assert b"disfavour(" in written
    assert float((folder / "ld.links").read_text().split("], ")[1].split(")")[0]) > 2


def test_a_bundled_grammar_is_never_written_to(folder, run_ucp):
    run = run_ucp("weigh", "--grammar", "swedish", folder / "train.conllu")
    assert (run.returncode, "never written to" in run.stderr) == (2, True)


@pytest.mark.parametrize(
    ("before", "value", "after"),
    [("{ a +1: -> x }", -2.04, "{ a -2.0: -> x }"), ("{ -0.5: -> x }", 0.0, "{ +0.0: -> x }"),
     ("favour(2, *[A])", -1, "disfavour(1.0, *[A])"),
     ("expect(2, *[A])", -3, "expect(3.0, *[A])"), ("expect(2, *[A])", 1, "expect(0.0, *[A])"),
     ('disfavour(*, [form="(1"], 3 )', 2, 'favour(*, [form="(1"], 2.0 )')],
)  # fmt: skip
def test_only_the_number_is_rewritten(before, value, after):
    source = Source("f", before)
    assert with_weights(source, {source.position(0): value}) == after
