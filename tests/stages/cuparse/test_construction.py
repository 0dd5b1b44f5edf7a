import pytest

from ucp.stages.cuparse.control import Trace

OBJECT = "<LObject> [ { *[V] & +[N] -> attach(*, +, obj) } ]"
MODIFIER = "<LModifier> [ { modifier: *[A] & +[N] -> attach(+, *, amod) } ]"


def test_the_papers_rule_for_a_verb_a_preposition_and_a_noun(parse):
    result = parse(
        """
        <CVpN> [ intersect(*.MAJCAT,"V"); intersect(+.MINCAT,"PREP"); intersect(r.MAJCAT,"N"); ]
        <AVpN> [ rlink(*,+); rlink(+,r); add(*.PATT,+.SYNTC); copy(*.MAJCAT,"V"); copy(r.MAJCAT,"N");
                 combine(+,r); combine(*,+); ]
        <LVpN> [ { CVpN -> AVpN } ]
        <Linkorder1> LVpN
        """,
        "go/X/majcat=V,N to/X/mincat=PREP/syntc=goal town/X/majcat=N",
    )
    assert [(word.head, word.rule) for word in result.words] == [(0, "fallback"), (1, "AVpN"), (2, "AVpN")]
    assert (result.words[0].reading.features["patt"], result.words[0].reading.features["majcat"]) == ({"goal"}, {"V"})


LINK_3 = """
<LRel>
[ { CR1SubMiss -> Adummy
    { CRMSubAgt & CR1csAGT -> AR1Agt }
    { CRMSubObj & CR1csOBJ -> AR1Obj }
  }
  { CR2SubMiss -> @
    { CRMSubAgt & CR1csAGT -> AR1Agt }
    { CRMSubIns ->
      { CR1csINS ; CR1dfINS -> AR1Ins } }
    { CRMFobObj & CR2csOBJ -> AR2Obj }
  } ]
"""
ACTIONS = "Adummy AR1Agt AR1Obj AR1Ins AR2Obj"
CONDITIONS = (
    "CR1SubMiss CR2SubMiss CRMSubAgt CR1csAGT CRMSubObj CR1csOBJ CRMSubIns CR1csINS CR1dfINS CRMFobObj CR2csOBJ"
)


@pytest.mark.parametrize(
    ("path", "actions"),
    [
        ("CR1SubMiss-CRMSubAgt-CR1csAGT", "Adummy-AR1Agt"),
        ("CR1SubMiss-CRMSubObj-CR1csOBJ", "Adummy-AR1Obj"),
        ("CR2SubMiss-CRMSubAgt-CR1csAGT-CRMSubIns-CR1csINS-CRMFobObj-CR2csOBJ", "AR1Agt-AR1Ins-AR2Obj"),
        ("CR2SubMiss-CRMSubAgt-CR1csAGT-CRMSubIns-CR1dfINS-CRMFobObj-CR2csOBJ", "AR1Agt-AR1Ins-AR2Obj"),
        ("CR2SubMiss-CRMSubAgt-CR1csAGT-CRMSubIns-CR1csINS", "AR1Agt-AR1Ins"),
        ("CR2SubMiss-CRMSubAgt-CR1csAGT-CRMSubIns-CR1dfINS", "AR1Agt-AR1Ins"),
        ("CR2SubMiss-CRMSubAgt-CR1csAGT", "AR1Agt"),
        # No action runs off a successful path, and exclusive children give only the first.
        ("CR1SubMiss-CRMSubAgt", ""),
        ("CR2SubMiss-CRMSubIns", ""),
        (CONDITIONS.replace(" ", "-"), "Adummy-AR1Agt"),
    ],
)
def test_the_papers_link_3_gives_the_paths_of_its_list_8(stages, sentence, path, actions):
    rules = [f"<{name}> [ intersect(*.true, {name}); ]" for name in CONDITIONS.split()]
    rules += [f"<{name}> [ copy(*.last, {name}); Shift(E); ]" for name in ACTIONS.split()]
    steps = stages(dtc=LINK_3 + "\n".join(rules)).construction_steps(sentence(f"w/X/true={path.replace('-', ',')}"))
    assert "-".join(effect.removeprefix("w.last = ") for step in steps for effect in step.effects) == actions


@pytest.mark.parametrize(
    ("action", "expected"),
    [
        ("alloc(N), copy(N.deprel, obj), rlink(*, N), rlink(N, +), combine(*, +)", "a obj b"),
        ("alloc(N), llink(+, N), llink(N, *), copy(N.deprel, nsubj), combine(+, *)", "b nsubj a"),
        ("rlink(*, +), combine(*, +), combine(*, +)", "a dep b; a dep c"),
        ("attach(*, r, far)", "a far c"),
        ("attach(*, +, x), attach(+, r, y)", "a x b; b y c"),
        ("attach(*, +, x), attach(r, +, y)", "c y b"),
        ("attach(*, +, x|y)", "a x b"),
        ("attach(*, +, x), relabel(+, y)", "a y b"),
        ("attach(*, +, x), attach(+, *, cycle)", "a x b"),
        ("attach(*, +, +.lemma)", "a b b"),
        ("attach(-, *, x)", ""),
        ("root(+)", "ROOT root b"),
    ],
)
def test_actions(arcs, action, expected):
    assert arcs(f"<L once> [ {{ *[a] & +[b] -> {action} }} ]", "a b c") == expected


@pytest.mark.parametrize(
    ("action", "case"),
    [
        ("add(*.case, Gen)", "Acc,Gen,Nom"),
        ("copy(*.case, Gen)", "Gen"),
        ("delete(*.case, Nom)", "Acc"),
        ("delete(*.case)", None),
        ("delete(*.other, Nom)", "Acc,Nom"),
    ],
)
def test_changed_features_show_in_the_output_and_not_in_the_reading(parse, action, case):
    result = parse(f"<L once> [ {{ -> {action}, copy(*.upos, PRON) }} ]", "you/N/case=Nom,Acc")
    assert (result.words[0].upos, result.words[0].feats.get("Case")) == ("PRON", case)
    assert result.segments[0].readings[0].features["case"] == {"Nom", "Acc"}


def test_move_undoes_a_crossing_dependency(arcs):
    rules = """
        <LMove> [ { *[B] & ~+[D] & rsearch(*, A, [D]) -> move(*, A) } ]
        <LJoin> [ { *[B] & +[D] -> attach(*, +, x), attach(-, *, y) } ]
        <LRest> [ { *[A] & +[C] -> attach(*, +, z) } ]
    """
    assert arcs(rules, "A B C D") == "A y B; A z C; B x D"
    assert arcs(rules, "A B C D", without=["LMove"]) == ""


@pytest.mark.parametrize(("shift", "visits"), [("R", "bc"), ("L", "bac"), ("B", "bac"), ("E", "b")])
def test_shift(stages, sentence, shift, visits):
    grammar = stages(
        dtc=f"<L> [ {{ *[b ~seen?] -> add(*.seen, y), shift({shift}) }}"
        "{ *[~seen?] & (+[seen?] ; -[seen?]) -> add(*.seen, y) } ]"
    )
    assert "".join(step.windows["*"].form for step in grammar.construction_steps(sentence("a b c"))) == visits


def test_the_focus_steps_back_when_it_is_attached(arcs):
    assert arcs(MODIFIER, "big/A red/A box/N") == "box amod big; box amod red"


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("+[has(amod)]", True),
        ("+[rhas(amod)]", False),
        ("+[lhas(amod|det, [form=red])]", True),
        ("+[has([form=blue])]", False),
        ("dep(+, amod)[form=big deprel=amod]", True),
        ("before(+)[form=red] & prev(+)[V]", True),
        ("first(+)[form=big] & same(last(+), +) & same(head(after(*)), +)", True),
        ("+[some(V)]", True),
        ("+[all(N)]", False),
    ],
)
def test_conditions_on_the_tree_so_far(arcs, condition, holds):
    rules = MODIFIER + f"<L> [ {{ *[V] & {condition} -> attach(*, +, obj) }} ]"
    assert ("obj" in arcs(rules, "lift/V big/A red/A box/N|V")) == holds


def test_named_sets_and_shared_rules_with_parameters(arcs):
    rules = """
        $verbal = V|AUX;  $thing = [N|$pronoun ~case=Gen];  $pronoun = PRON;
        <CPair(Left, Kind)> [ Left[$verbal]; next(Left)[Kind]; (intersect(Left.n, "") ; ~wbind(l)); ]
        <ATake(Head, Label)> [ attach(Head, next(Head), Label); ]
        <L> [ { CPair(*, $thing) -> ATake(*, obj) } ]
    """
    assert arcs(rules, "see/V it/PRON its/PRON/case=Gen") == "see obj it"


def test_link_orders_give_their_trees_without_duplicates(parse):
    rules = """
        <LLeft> [ { *[a] & +[b] -> attach(*, +, x) } ]  <LRight> [ { *[b] & +[c] -> attach(+, *, x) } ]
        <LEnd> [ { *[a] & +[c] -> attach(*, +, y), root(*) } ]
        <One> LLeft LRight LEnd  <Two> LRight LLeft LEnd  <Same> LLeft LEnd
    """
    assert [[word.head for word in tree] for tree in parse(rules, "a b c").trees] == [[0, 1, 1], [0, 3, 1]]


def test_an_order_may_repeat_and_hold_other_orders(arcs):
    text = "lift/V red/A box/N"
    assert arcs(OBJECT + MODIFIER + "<Main> LObject LModifier", text) == "box amod red"
    assert (
        arcs(OBJECT + MODIFIER + "<Main> repeat(Part) <Part> LObject LModifier", text) == "box amod red; lift obj box"
    )


@pytest.mark.parametrize("name", ["modifier", "LModifier"])
def test_without(arcs, name):
    assert arcs(MODIFIER + OBJECT, "lift/V box/N red/A lid/N", without=[name]) == "lift obj box"


def test_usearch_climbs_the_right_edge_of_a_subtree(arcs):
    rules = OBJECT + "<L> [ { *[P] & usearch(last(-), A, [%s]) & dominates(-, A) -> attach(A, *, x) } ]"
    assert arcs(rules % "N|V", "lift/V box/N up/P").endswith("box x up")
    assert arcs(rules % "V", "lift/V box/N up/P").endswith("lift x up")


def test_deferred_words_are_passed_over_and_attached_last(arcs):
    rules = f"""
        <LAside> [ {{ *[Q] -> defer(*) }} ] {OBJECT}
        <LQuotes deferred> [ {{ rsearch(*, A, [Q]) -> attach(+, *, open), attach(+, A, close) }} ]
    """
    assert arcs(rules, "say/V </Q yes/N >/Q") == "yes open <; say obj yes; yes close >"
    assert arcs(rules, "</Q") == ""


@pytest.mark.parametrize(("brackets", "heads"), [((), [0, 1, 1, 1]), (((2, 3),), [0, 1, 2, 1])])
def test_a_bracket_becomes_one_piece_of_the_tree(stages, sentence, brackets, heads):
    result = sentence("give/V her/N it/N now/N")
    result.brackets = brackets
    stages(dtc=OBJECT + "<L> [ { *[V] -> root(*) } ]").build_trees(result)
    assert [word.head for word in result.words] == heads


def test_what_rules_leave_is_one_partial_tree(parse):
    result = parse(MODIFIER, "oh/I red/A box/N well/I")
    assert result.status == "partial"
    assert [(word.head, word.deprel, word.rule) for word in result.words] == [
        (3, "dep", "fallback"),
        (3, "amod", "modifier"),
        (0, "root", "fallback"),
        (3, "dep", "fallback"),
    ]


@pytest.mark.parametrize(
    "link",
    [
        "<L> [ { idle: *[a] -> Adummy } ]",
        "<L> [ { idle: *[a] -> add(*.x, y) } ]",
        "<L> [ { idle: *[b] -> shift(L) } ]",
        "<L> [ { idle: wbind(+) -> move(+, *) } ]",
        "<L> [ { idle: *[x=y] -> delete(*.x) } { idle: -> add(*.x, y) } ]",
        "<L once repeat> [ { idle: *[x=y] -> delete(*.x) } { idle: -> add(*.x, y) } ]",
        "<L repeat> [ { idle: *[a] & after(*)[b] -> attach(*, after(*), x), relabel(after(*), y) } ]",
    ],
)
def test_a_rule_that_fires_for_ever_is_stopped_and_named(parse, link):
    result = parse(link, "a b c")
    assert "the rule 'idle'" in result.warnings[0]
    assert [word.head for word in result.words].count(0) == 1


def test_steps_show_the_active_path_and_the_failed_condition(stages, sentence):
    steps = list(stages(dtc=MODIFIER + OBJECT).construction_steps(sentence("lift/V red/A box/N"), trace=Trace.FAILURES))
    fired = [(step.rule.name, step.active, step.effects) for step in steps if not step.failure]
    assert fired == [("modifier", (1, 2, 3), ("box -amod-> red",)), ("LObject", (1, 3), ("lift -obj-> box",))]
    assert (steps[0].failure.condition, steps[0].windows["*"].form) == ("*[A]", "lift")


def test_top_is_the_root_once_a_rule_has_named_it(arcs):
    stop, root = "<LStop> [ { *[Q] -> attach(top, *, punct) } ]", "<LRoot> [ { *[V] -> root(*) } ]"
    assert arcs(root + stop, "go/V far/A !/Q") == "ROOT root go; go punct !"
    assert arcs(stop + root, "go/V far/A !/Q") == "ROOT root go"
