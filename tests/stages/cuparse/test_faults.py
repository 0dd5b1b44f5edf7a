import random
import re

import pytest

from formalism.diagnostics import GrammarError
from ucp.ground.manifest import read_manifest
from ucp.ground.settings import Settings
from ucp.ground.setup import Setup
from ucp.stages.cuparse.stages import Stages

DOUBLING = "".join(f"$s{n} = $s{n + 1}|$s{n + 1};" for n in range(40)) + "$s40 = a;"


@pytest.mark.parametrize(
    ("stage", "text", "message"),
    [
        ("dtc", "<CNoun> [ *[N]; ] <L> [ { CNuon -> } ]", "1:27: 'CNuon' is not a condition in DTC.*mean 'CNoun'"),
        ("dtc", "<L> [ { -> atach(*, +, x) } ]", "not an action.*Did you mean 'attach'"),
        ("ld", "<L> [ { -> attach(*, +, x) } ]", "'attach' is not an action in LD"),
        ("dtc", "$noun = N; <L> [ { *[$nuon] -> } ]", r"not defined.*Did you mean '\$noun'"),
        ("dtc", "<L> [ { wbind(G) -> } ]", "expected a window, not 'G'"),
        ("cca", "<L> [ { r[N] -> } ]", "CCA has no window 'r'"),
        ("dtc", "<L> [ { -> attach(*, +) } ]", "'attach' takes 3 arguments, not 2"),
        ("dtc", '<L> [ { -> attach(*, +, "a b") } ]', "a label cannot"),
        ("dtc", "<C(W)> [ W[N]; ] <L> [ { C -> } ]", "'C' takes 1 arguments, not 0"),
        ("dtc", "<C> [ D; ] <D> [ C; ] <L> [ { C -> } ]", "defined by itself: C -> D -> C"),
        ("dtc", DOUBLING + "<L> [ { *[$s0] -> } ]", "too large or deep"),
        ("dtc", "<L> [ { rsearch(*, +, [N]) -> } ]", "one of the extra windows"),
        ("dtc", "<L> [ { *[hsa(x)] -> } ]", "Did you mean 'has'"),
        ("dtc", "<L> [ { -> shift(X) } ]", "takes R or L or B or E"),
        ("dtc", "<L leftwards> [ { -> } ]", "unknown option.*'leftward'"),
        ("dtc", "<L> [ { -> } ] <L> [ { -> } ]", "defined twice"),
        ("dtc", "<Link> [ { -> } ] <O> Lnik", "there is no link 'Lnik'.*'Link'"),
        ("dtc", "<O> P <P> O", "contains itself"),
        ("dtc", "<L> [ { mark: -> add(*.x, y) } ] <O> ranked(L)", "'mark' is in a ranked group"),
        ("ld", "<L> [ { -> } ] <O> ranked(L)", "unknown group"),
        ("ld", "$idle = a; <L> [ { -> } ]", r"'\$idle' is never used"),
    ],
)
def test_a_fault_is_named_with_its_place(stages, stage, text, message):
    assert re.search(message, "\n".join(map(str, stages(**{stage: text}).check())), re.DOTALL)


def test_the_faults_of_all_rules_come_in_one_error(stages, sentence):
    with pytest.raises(GrammarError) as caught:
        stages(ld="<L> [ { Cone -> }\n{ Ctwo -> } ]").disambiguate(sentence("a"))
    assert [fault.position.line for fault in caught.value.diagnostics] == [1, 2]


def test_an_extending_grammar_replaces_definitions(tmp_path, sentence):
    for name, extends, rules in [
        ("base", "", "$kept = A; <L> [ { -> select(*, [$kept]) } ]"),
        ("mine", 'extends = "../base"', "$kept = B;"),
    ]:
        (tmp_path / name).mkdir()
        (tmp_path / name / "grammar.toml").write_text(f'format = 1\n{extends}\n[ld]\nrules = ["ld.rules"]')
        (tmp_path / name / "ld.rules").write_text(rules)
    result = sentence("w/A|B")
    Stages(Setup(read_manifest(tmp_path / "mine"), Settings())).disambiguate(result)
    assert [reading.upos for reading in result.segments[0].readings] == ["B"]


def test_a_mangled_grammar_gives_a_result_or_a_diagnostic(stages, sentence):
    text = """$n = a | [ b x = y ] ; <C(W)> [ W [ $n ] ; intersect ( W.upos , a ) ; ] <L> [ { r: C ( * ) &
        each ( rsearch ( * , A , [ has ( x ) ] , [ c ] ) ) ; ~ wbind ( - ) -> attach ( * , + , x ) , add ( *.x , y ) }
        { all ( * [ b ] ) -> alloc ( N ) , rlink ( * , N ) , combine ( * , next ( + ) ) , move ( * , r ) } ]"""
    tokens = text.split()
    words = [token for token in tokens if token not in list("()[]{},;&|=~") and token[0] != "<"]
    generator = random.Random(3)
    outcomes = set()
    for _ in range(300):
        mangled = tokens[:]
        place = generator.randrange(len(tokens))
        mangled[place] = generator.choice(words if tokens[place] in words else [*tokens, ""])
        result = sentence("a b c b")
        try:
            stages(dtc=" ".join(mangled)).build_trees(result)
            outcomes.add([word.head for word in result.words].count(0))
        except GrammarError as error:
            outcomes.add(bool(error.diagnostics) and "diagnostic")
    assert outcomes == {1, "diagnostic"}
