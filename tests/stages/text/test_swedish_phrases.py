import pytest


def phrases(reader, text):
    sentence = reader.line(text)
    reader.find_phrases(sentence)
    return sentence


def spanning(reader, text):
    sentence = phrases(reader, text)
    return {p.category for p in sentence.phrases if (p.first, p.last) == (1, len(sentence.segments))}


@pytest.mark.parametrize(
    ("category", "text"),
    [
        ("np", "det stora huset"),
        ("np", "en ganska stor bil"),
        ("np", "denna stora bil"),
        ("np", "de här två gamla stolarna"),
        ("np", "alla mina nya böcker"),
        ("np", "den gamla kungens nya slott"),
        ("np", "en lång, kall och mörk vinter"),
        ("np", "kallt vatten"),
        ("np", "den gamle mannen"),
        ("ap", "mycket stort"),
        ("pp", "i den lilla staden"),
        ("vg", "har inte kunnat sova"),
        ("vg", "blev vald"),
    ],
)
def test_accepted(swedish, category, text):
    assert category in spanning(swedish, text)


@pytest.mark.parametrize(
    ("category", "text"),
    [
        pytest.param("np", "den stora huset", id="gender of the article"),
        pytest.param("np", "en stort bil", id="gender of the adjective"),
        pytest.param("np", "de stora bilen", id="number"),
        pytest.param("np", "ett stort huset", id="definite noun"),
        pytest.param("np", "en stora bil", id="definite adjective"),
        pytest.param("np", "min stor bil", id="indefinite adjective"),
        pytest.param("np", "den stora bil", id="no relative clause"),
        pytest.param("vg", "kan sovit", id="verb form"),
    ],
)
def test_rejected(swedish, category, text):
    assert category not in spanning(swedish, text)


def test_the_head_of_a_preposition_phrase_is_its_noun(swedish):
    segments = phrases(swedish, "i den lilla staden").segments
    heads = [set().union(*(r.features.get("phrase.head", ()) for r in segment.readings)) for segment in segments]
    assert ["pp" in categories for categories in heads] == [False, False, False, True]
    assert "np" in heads[3]


@pytest.mark.parametrize("word", ["stor", "mycket", "Anna", "kungens", "kunna", "alla"])
def test_the_work_on_a_repeated_word_grows_with_its_number(swedish, word):
    def tasks(count):
        processor = swedish.phrase_processor(swedish.line(" ".join([word] * count)))
        processor.run()
        assert not processor.limit_reached
        return processor.tasks_run

    assert tasks(200) < 5 * tasks(50)
