from hypothesis import given
from hypothesis import strategies as st

from ucp.ground.lines import lines_of


@given(st.lists(st.text("ab\r\n", max_size=4), max_size=6))
def test_lines_and_offsets_do_not_depend_on_how_the_text_is_cut(pieces):
    text = "".join(pieces)
    lines = list(lines_of(pieces))
    assert [line.text for line in lines] == text.splitlines()
    assert lines == list(lines_of([text]))
    assert all(text[line.start :].startswith(line.text) for line in lines)
