"""Each fault in a CAP file is reported at its place, which `^` marks here."""

import pytest

from formalism.diagnostics import GrammarError

SOUND = """rule R lhs X rhs Z (X) assignments copydec (Z, X) end
scout S use rule R end
mission TOP subproblems solve S end
"""


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("rule Q lhs X rhs Z (X) ^end", "expected 'assignments', found 'end'"),
        ("rule Q lhs X ^assignments copydec (X, X) end", "found 'assignments'"),
        ("rule Q lhs X rhs X assignments ^end", "expected a name"),
        ("rule Q lhs X conditions eq (MS of X, A ^rhs X assignments copydec (X, X) end", "is still open"),
        ("rule Q lhs X conditions eq (MS of X, ^?) rhs X assignments copydec (X, X) end", "double quotes"),
        ("rule Q lhs X rhs X assignments copydec (X, X)^", "closes with 'end'"),
        ("rule Q lhs X conditions ^membr (MS of X, A) rhs X assignments copydec (X, X) end", "member"),
        ("rule Q lhs X conditions ^eq (MS of X) rhs X assignments copydec (X, X) end", "takes 2 arguments"),
        ("rule Q lhs X conditions eq (MS of ^Y, A) rhs X assignments copydec (X, X) end", "unknown arc 'Y'"),
        ("rule Q lhs X rhs X assignments ^eq (MS of X, A) end", "expected an assignment"),
        ("rule Q lhs X rhs X assignments weigh (^much) end", "expected a number"),
        ("rule Q lhs X + ^X rhs Z assignments copydec (Z, X) end", "already"),
        ("rule Q lhs X rhs Z (X + ^X) assignments copydec (Z, X) end", "twice"),
        ("rule ^R lhs X rhs X assignments copydec (X, X) end", "defined twice"),
        ("scout T use rule ^MISSING end", "unknown rule"),
        ("scout T use rule R params ^paralel end", "parallel"),
        ("scout T use rule R params parallel ^sequential end", "exclude each other"),
        ("scout T conditions (X) (Y) use rule ^R end", "no path that long"),
        ("mission M subproblems solve (^NOTHING) end", "unknown scout or mission"),
        ("mission ^M subproblems solve (M) end", "part of itself"),
        ("mission M subproblems solve (S) parameters ^delete end", "has a goal"),
    ],
)
def test_a_fault_has_its_position(cap, marked, message):
    with pytest.raises(GrammarError) as caught:
        cap(SOUND + marked.replace("^", ""))
    (fault,) = caught.value.diagnostics
    assert fault.position[1:] == (4, marked.index("^") + 1)
    assert message in f"{fault.message} {fault.hint}"


def test_one_run_reports_every_definition(cap):
    with pytest.raises(GrammarError) as caught:
        cap("rule A lhs\nscout B use end\n" + SOUND)
    assert [fault.position.line for fault in caught.value.diagnostics] == [1, 2]


def test_the_top_mission_must_exist(cap):
    with pytest.raises(GrammarError, match="unknown mission 'TOP'"):
        cap(SOUND.replace("TOP", "TOPS"))
