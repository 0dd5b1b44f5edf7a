import pytest

from formalism.diagnostics import InputError
from ucp.ground.annotation import TreebankSentence, TreebankWord
from ucp.ground.manifest import bundled_folder
from ucp.textio.conllu_writer import format_feats
from ucp.tools.corrections import correct, read_corrections

SWEDISH = read_corrections(bundled_folder() / "grammars/swedish/ranking/corrections.toml")


def sentence(text):
    """Words are written form/lemma/UPOS/head/relation, and perhaps /features."""
    words = []
    for number, item in enumerate(text.split(), 1):
        form, lemma, upos, head, deprel, *feats = item.split("/")
        pairs = dict(pair.split("=") for pair in feats[0].split("|")) if feats else {}
        words.append(TreebankWord(number, form, lemma, upos, "_", pairs, int(head), deprel))
    return TreebankSentence(words, file="gold", line=7)


def corrected(text, corrections):
    return next(correct([sentence(text)], corrections)).words


def arcs(words):
    return " ".join(f"{word.head}:{word.deprel}" for word in words)


@pytest.fixture
def written(tmp_path):
    def write(text):
        (tmp_path / "fix.toml").write_text(text)
        return read_corrections(tmp_path / "fix.toml")

    return write


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Det/den/PRON/2/nsubj är/vara/AUX/0/root Eva/Eva/PROPN/2/appos som/som/PRON/5/nsubj "
            "kör/köra/VERB/3/acl:relcl ././PUNCT/2/punct",
            "3:expl 3:cop 0:root 5:nsubj 3:acl:cleft 3:punct",
        ),
        (
            "Hon/hon/PRON/2/nsubj blev/bli/VERB/0/root vald/vald/ADJ/2/xcomp/Tense=Past|VerbForm=Part",
            "3:nsubj:pass 3:aux:pass 0:root",
        ),
        (
            "Du/du/PRON/3/nsubj behöver/behöva/VERB/3/aux köpa/köpa/VERB/0/root/VerbForm=Inf mjölk/mjölk/NOUN/3/obj",
            "2:nsubj 0:root 2:xcomp 3:obj",
        ),
        (
            "te/te/NOUN/0/root ,/,/PUNCT/1/punct varm/varm/ADJ/4/amod saft/saft/NOUN/1/conj",
            "0:root 4:punct 4:amod 1:conj",
        ),
        ("Eva/Eva/PROPN/0/root ,/,/PUNCT/3/punct grannen/granne/NOUN/1/appos", "0:root 1:punct 1:appos"),
    ],
)
def test_swedish_constructions_are_rewritten_once(text, expected):
    assert arcs(corrected(text, SWEDISH)) == arcs(corrected(text, SWEDISH * 2)) == expected


def test_swedish_features_and_lemmas_are_rewritten():
    text = "Man/man/PRON/2/nsubj/PronType=Prs trivs/trivas/VERB/0/root/Voice=Pass snabbt/snabbt/ADV/2/advmod/Degree=Pos"
    words = corrected(text, SWEDISH)
    assert [format_feats(word.feats) for word in words] == ["PronType=Ind", "_", "Degree=Pos"]
    assert words[2].lemma == "snabb"


def test_unless_blocks_a_match(written):
    corrections = written('[bare]\nfind.n = "upos=NOUN"\nunless = ["head=n deprel=det"]\nset.n = "Definite=Ind"')
    words = corrected("the/the/DET/2/det cat/cat/NOUN/0/root food/food/NOUN/2/obj", corrections)
    assert [word.feats for word in words] == [{}, {}, {"Definite": "Ind"}]


def test_a_correction_that_breaks_the_tree_is_named(written):
    corrections = written('[loop]\nfind.a = "deprel=root"\nfind.b = "head=a"\nset.a = "head=b"')
    with pytest.raises(InputError, match="gold:7: the correction 'loop' makes a cycle"):
        corrected("cats/cat/NOUN/2/nsubj purr/purr/VERB/0/root", corrections)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[x", "Expected ']'"),
        ("x = 1", r"in \[x\]: a correction must be a table"),
        ("[x]", "'find' must describe at least one word"),
        ('[x]\nfnd.a = ""', "Did you mean 'find'"),
        ('[x]\nfind.a = "lema=b"', "Did you mean 'lemma'"),
        ('[x]\nfind.a = "NOUN"', "expected an attribute"),
        ('[x]\nfind.a = "head=b"\nfind.b = ""', "the word 'b' is not known here"),
        ('[x]\nfind.a = "form~("', "unterminated"),
        ('[x]\nfind.a = ""\nset.a = "upos!=X"', "one of = -="),
        ('[x]\nfind.a = ""\nunless = "upos=X"', "'unless' must be a list of strings"),
    ],
)
def test_a_fault_names_the_file_and_the_correction(written, text, message):
    with pytest.raises(InputError, match=f"fix.toml: .*{message}"):
        written(text)
