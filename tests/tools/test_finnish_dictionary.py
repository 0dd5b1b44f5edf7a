"""The script that makes the Finnish dictionary, on a table of a few words."""

import tomllib
from pathlib import Path

from tools.finnish.build import Builder, Edited

LANGUAGE = tomllib.loads((Path(__file__).parents[2] / "tools/finnish/finnish.toml").read_text(encoding="utf-8"))
WORDS = [
    "lamppu lampun lamput lamppua lampussa lampusta lampulla lamppuun lamppuja",
    "auto auton autot autoa autossa autosta autolla autoon autoja",
    "hidas hitaan hitaat hidasta hitaassa hitaalla hitaita hitaampi hitaasti",
    "hypätä hyppään hyppää hyppäävät hyppäsi hyppäisi hypännyt hypätään hypättiin",
    "maantie maantien maantiet maantietä maantiellä maantiestä maantielle maantiehen",
]


def test_each_word_gets_the_article_that_its_forms_show():
    lemma_of = {form: forms.split()[0] for forms in WORDS for form in forms.split()}
    builder = Builder(LANGUAGE, lemma_of, dict.fromkeys(lemma_of, 20.0), Edited((), {"auto"}))
    assert builder.files() == {
        "nouns": ["lamppu noun(talo), pp-p;", "maantie noun(maa), ends.in.monosyllable, front.harmony;"],
        "adjectives": ["hida|s adjective(vieras), t-d, also.noun;"],
        "verbs": ["hypä|tä verb(salata), pp-p;"],
        "adverbs": ["hitaasti adverb;"],
    }
