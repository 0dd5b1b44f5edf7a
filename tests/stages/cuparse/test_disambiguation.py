import pytest

from ucp.stages.cuparse.control import Trace

TEXT = "the/DET old/ADJ|NOUN man/NOUN/n=sg|VERB/n=pl,sg boats/NOUN/n=pl|VERB/n=sg ./PUNCT"


def tags(sentence):
    return " ".join("|".join(reading.upos for reading in segment.readings) for segment in sentence.segments)


@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("wbind(r)", True),
        ("wbind(+3)", False),
        ("~wbind(A)", True),
        ("single(l)", True),
        ("single(-)", False),
        ('intersect(-.UPOS, "NOUN")', True),
        ("intersect(*.upos, l.upos)", False),
        ('intersect(*.n, "")', True),
        ('intersect(-.n, "")', False),
        ("subset(+.n, sg|pl)", True),
        ("subset(-.upos, ADJ|VERB)", False),
        ("subset(*.n, -.n)", False),
        ("equal(*.n, +.n)", True),
        ("equal(*.n, sg)", False),
        ("equal(l.n, -.n)", False),
        ("agree(*.n, -.n)", True),
        ("rsearch(*, A, { intersect(A.upos, PUNCT); }) & same(A, r)", True),
        ("lsearch(*, A, [PUNCT])", False),
        ("~lsearch(*, A, [PUNCT])", True),
        ("lsearch(*, A, [DET], [NOUN])", False),
        ("lsearch(*, A, [DET], [all(NOUN)])", True),
        ("lsearch(*, A, [ADJ|DET]) & A[DET]", False),
        ("each(lsearch(*, A, [ADJ|DET])) & A[DET]", True),
        ("(lsearch(*, A, [DET]) & A[VERB]) ; wbind(A)", False),
        ("bind(B, next(+)) & B[PUNCT] & precedes(*, B)", True),
        ("+[NOUN] & +[VERB]", True),
        ("+[NOUN n=sg]", False),
        ("+[NOUN n!=sg]", True),
        ("all(+[NOUN])", False),
        ("all(+[NOUN|VERB n?])", True),
        ("+[[NOUN n=sg]|[VERB n=sg]]", True),
        ("-[n~=+.n]", True),
        ("-[n=+.n]", False),
        ('+[ends(form, "ts") starts(form, bo) next([PUNCT])]', True),
        ("+[NOUN ~NOUN]", False),
        ("l[VERB] & r[VERB] ; -[ADJ]", True),
        ("l[VERB] & (r[VERB] ; -[ADJ])", False),
    ],
)
def test_conditions(stages, sentence, condition, holds):
    result = sentence(TEXT)
    stages(ld=f"<L> [ {{ *[form=man] & ({condition}) -> cut(*, [NOUN]) }} ]").disambiguate(result)
    assert len(result.segments[2].removed) == holds


def test_the_three_kinds_of_rule(stages, sentence):
    result = sentence(TEXT)
    stages(
        ld="""
        <LDeletion>    [ { no-subject: *[VERB] & ~-[NOUN] ; *[VERB] & +[PUNCT] -> cut(*, {UPOS[VERB]}) } ]
        <LSelection>   [ { after-article: single(*) & *[DET] -> select(+, {UPOS[NOUN, PRON]}) } ]
        <LProbability> [ { clause preference: -[NOUN] & +[NOUN] -> select(*, [VERB]), select(+, [NOUN]) } ]
        """
    ).disambiguate(result)
    assert tags(result) == "DET NOUN VERB NOUN PUNCT"
    assert [rule.name for segment in result.segments for _, rule in segment.removed] == [
        "after-article",
        "clause",
        "no-subject",
    ]
    assert result.segments[1].removed[0][1].position.line == 3


@pytest.mark.parametrize("action", ["cut(*, [])", "select(*, [X])", "cut(r, [NOUN|VERB|PUNCT])"])
def test_the_last_reading_stays(stages, sentence, action):
    result = sentence(TEXT)
    stages(ld=f"<L> [ {{ -> {action} }} ]").disambiguate(result)
    assert tags(result) == tags(sentence(TEXT))


def test_a_preference_is_left_to_the_scorer(stages, sentence):
    grammar = stages(ld="<L preference> [ { -> select(*, [NOUN]) } ] <M ranked-only> [ { -> cut(*, [ADJ]) } ]")
    alone, ranked = sentence(TEXT), sentence(TEXT)
    grammar.disambiguate(alone)
    grammar.disambiguate(ranked, ranked=True)
    assert tags(alone) == "DET NOUN NOUN NOUN PUNCT"
    assert tags(ranked) == "DET NOUN NOUN|VERB NOUN|VERB PUNCT"


@pytest.mark.parametrize(("options", "expected"), [("", "A|B A|B A A"), ("leftward", "A A A A"), ("repeat", "A A A A")])
def test_scanning(stages, sentence, options, expected):
    result = sentence("a/A|B b/A|B c/A|B d/A")
    stages(ld=f"<L {options}> [ {{ all(+[A]) -> select(*, [A]) }} ]").disambiguate(result)
    assert tags(result) == expected


@pytest.mark.parametrize(("options", "expected"), [("", "B|C"), ("sequence", "C")])
def test_top_nodes_exclude_each_other_unless_in_sequence(stages, sentence, options, expected):
    result = sentence("a/A|B|C")
    stages(ld=f"<L {options}> [ {{ -> cut(*, [A]) }} {{ -> cut(*, [B]) }} ]").disambiguate(result)
    assert tags(result) == expected


def test_steps_show_windows_removals_and_failed_conditions(stages, sentence):
    grammar = stages(ld="<L> [ { noun: *[NOUN] & -[DET] -> select(*, [NOUN]) } ]")
    first, *failures = grammar.disambiguation_steps(sentence(TEXT), trace=Trace.FAILURES)
    assert first.effects == ("old: removed old ADJ",)
    assert (first.windows["-"].form, len(first.windows["*"].readings)) == ("the", 2)
    assert [(step.failure.condition, step.failure.passed) for step in failures] == [("-[DET]", 1)] * 2
