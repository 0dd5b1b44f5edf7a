"""Tokens and sentences of the Swedish grammar, kind by kind. `|` parts tokens and `//` sentences."""

import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

KINDS = {
    "colon endings": [
        ("EU:s och USA:s mål står på 2:a sidan.", "EU:s|och|USA:s|mål|står|på|2:a|sidan|."),
        ("Slå på tv:n:det börjar.", "Slå|på|tv:n|:|det|börjar|."),
    ],
    "hyphens": [
        ("En 7-åring fick e-post om 1700-talet.", "En|7-åring|fick|e-post|om|1700-talet|."),
        ("Han odlar frukt- och bärbuskar.", "Han|odlar|frukt-|och|bärbuskar|."),
        ("De har bilvård och -uthyrning.", "De|har|bilvård|och|-uthyrning|."),
        ("Ta en 2,5-procentig lösning.", "Ta|en|2,5-procentig|lösning|."),
        ("Hon kom - till slut.", "Hon|kom|-|till|slut|."),
    ],
    "abbreviations": [
        ("Stängt fr.o.m. kl. 16 p.g.a. regn.", "Stängt|fr.o.m.|kl.|16|p.g.a.|regn|."),
        ("T.ex. Olle och prof. Ek kom.", "T.ex.|Olle|och|prof.|Ek|kom|."),
        ("Han kan (t ex) spela t o m fiol.", "Han|kan|(|t ex|)|spela|t o m|fiol|."),
        ("Ta t. ex. en s\nk fralla.", "Ta|t. ex.|en|s k|fralla|."),
        ("Från a till t och vidare.", "Från|a|till|t|och|vidare|."),
        ("Möt A.-M. Ek och J.Berg kl.14.", "Möt|A.-M.|Ek|och|J.|Berg|kl.|14|."),
        ("Fråga vår kvrtm. om vägen.", "Fråga|vår|kvrtm.|om|vägen|."),
        ("Se sid. 4 och s. 9.", "Se|sid.|4|och|s.|9|."),
        ("Ett brev från J. R. Ek i D.C. kom.", "Ett|brev|från|J.|R.|Ek|i|D.C.|kom|."),
    ],
    "a stop that ends the sentence": [
        ("De sålde fisk osv. Vi köpte allt.", "De|sålde|fisk|osv.//Vi|köpte|allt|."),
        ("De sålde fisk m.m. på torget.", "De|sålde|fisk|m.m.|på|torget|."),
        ("Den kostar 9 kr. Vi tar två.", "Den|kostar|9|kr|.//Vi|tar|två|."),
        ("Cykeln är min. Ta den.", "Cykeln|är|min|.//Ta|den|."),
        ("De bor på en ö. Båten går sällan.", "De|bor|på|en|ö|.//Båten|går|sällan|."),
        ("Vi tar plan B. Den är bäst.", "Vi|tar|plan|B|.//Den|är|bäst|."),
        ("Hon fyllde 12. Sedan for de.", "Hon|fyllde|12|.//Sedan|for|de|."),
        ("Vi vann. 300 såg på.", "Vi|vann|.//300|såg|på|."),
        ("jag gick hem. sen åt jag", "jag|gick|hem|.//sen|åt|jag"),
    ],
    "quotes and brackets": [
        ('Han skrek "stanna!" Bilen stod still.', 'Han|skrek|"|stanna|!|"//Bilen|stod|still|.'),
        ("”Vill du?” frågade han. ”Ja.”", "”|Vill|du|?|”|frågade|han|.//”|Ja|.|”"),
        ("Vi åt. (Det var gott.) Sedan sov vi.", "Vi|åt|.//(|Det|var|gott|.|)//Sedan|sov|vi|."),
        ("Va?! Jag tror... att det går.", "Va|?!//Jag|tror|...|att|det|går|."),
    ],
    "pictographs and runs of marks": [
        ("Tack :) Vi ses! 👍🏽 Bra.", "Tack|:)//Vi|ses|!|👍🏽//Bra|."),
        ("-" * 900, "-" * 900),
    ],
    "colons": [
        ("Frågan är: Vem betalar?", "Frågan|är|://Vem|betalar|?"),
        ("Två kom: Anna och Erik.", "Två|kom|:|Anna|och|Erik|."),
    ],
    "numbers": [
        ("Den 2031-12-24 kl 9.30 var det -4,5°.", "Den|2031-12-24|kl|9.30|var|det|-4,5|°|."),
        ("Te 35:- och bulle 29:50.", "Te|35:-|och|bulle|29:50|."),
        ("Priset steg 3% till 1 250 000 kr.", "Priset|steg|3|%|till|1 250 000|kr|."),
        ("År 1990 120 elever, 7–14 år.", "År|1990|120|elever|,|7–14|år|."),
    ],
    "addresses": [
        ("Läs (https://example.org/a?b=1).", "Läs|(|https://example.org/a?b=1|)|."),
        ("Skriv till bo.ek@example.org. Se example.se/x.", "Skriv|till|bo.ek@example.org|.//Se|example.se/x|."),
        ("O'Hara på H&M sände plan.pdf och/eller #brev.", "O'Hara|på|H&M|sände|plan.pdf|och|/|eller|#brev|."),
        ("Se example.org/Ek_(träd).", "Se|example.org/Ek_(träd)|."),
        ("Han gick.Sedan kom hon.", "Han|gick|.//Sedan|kom|hon|."),
    ],
    "an abbreviation before a number": [
        ("Det står i art. 5 och bil. 2.", "Det|står|i|art.|5|och|bil.|2|."),
        ("Det antogs (rskr. 2018/19:45, prot. 12).", "Det|antogs|(|rskr.|2018/19:45|,|prot.|12|)|."),
        ("Ta max. 20 kort ur kvrtm. 4.", "Ta|max.|20|kort|ur|kvrtm.|4|."),
        ("Hon köpte en bil. 20 år gick.", "Hon|köpte|en|bil|.//20|år|gick|."),
    ],
    "a capital letter before a stop": [
        ("Se bilaga A. Prislistorna visar allt.", "Se|bilaga|A|.//Prislistorna|visar|allt|."),
        ("Hon röstar på S. Brodern röstar inte.", "Hon|röstar|på|S|.//Brodern|röstar|inte|."),
        ("Den är av P. O. Ek och A. I. Berg.", "Den|är|av|P.|O.|Ek|och|A.|I.|Berg|."),
    ],
    "notes and markup": [
        ("Den är av sten.[4][5] Tornet är yngre.² Slut.", "Den|är|av|sten|.|[4]|[5]//Tornet|är|yngre|.|²//Slut|."),
        ("Frakten ingår.* Ytan² är 9 m².", "Frakten|ingår|.|*//Ytan|²|är|9|m²|."),
        ("Han dog.[källa behövs] Hon levde.", "Han|dog|.|[|källa|behövs|]//Hon|levde|."),
        ("**Den är ny.** _Köp den._ <b>Nu!</b> Tack", "**|Den|är|ny|.|**//_|Köp|den|.|_//<b>|Nu|!|</b>//Tack"),
    ],
    "faces": [
        ("Kul :D Så trist :( Tack =)", "Kul|:D//Så|trist|:(//Tack|=)"),
        ("Svar:Det gäller barn <3 år.", "Svar|:|Det|gäller|barn|<|3|år|."),
        ("Vi ses 😊 Ta med mat.", "Vi|ses|😊//Ta|med|mat|."),
        ("👉 Så gott 😋 Anna lagade maten.", "👉|Så|gott|😋//Anna|lagade|maten|."),
        ("Jag ❤ Lund i maj.", "Jag|❤|Lund|i|maj|."),
    ],
    "divided words": [
        ("Vi har be-\nslutat om proble-\nmen.", "Vi|har|be- slutat|om|proble- men|."),
        ("Vi läste skatte-\noch mor- eller farbrev.", "Vi|läste|skatte-|och|mor-|eller|farbrev|."),
        ("Alla elkonsu- menterna klagar.", "Alla|elkonsu- menterna|klagar|."),
        (
            "Styrelsen för stadens stora mu-\nseum har under våren träffat\nAnna och alla hennes vänner.",
            "Styrelsen|för|stadens|stora|mu- seum|har|under|våren|träffat|Anna|och|alla|hennes|vänner|.",
        ),
    ],
    "headings that have lost their line": [
        ("Höjda avgifter Från nyår kostar det mer.", "Höjda|avgifter//Från|nyår|kostar|det|mer|."),
        ("Material Plast är lätt.", "Material//Plast|är|lätt|."),
        ("Romanen Det går an är kort.", "Romanen|Det|går|an|är|kort|."),
        ("Vi hoppas Ni kommer.", "Vi|hoppas|Ni|kommer|."),
        ("Gustav I var kung.", "Gustav|I|var|kung|."),
    ],
    "lines": [
        ("Inledning\nKyrkan är gammal.", "Inledning//Kyrkan|är|gammal|."),
        ("Smet\n2 dl mjölk\n3 ägg\nGör så här\nVispa.", "Smet//2|dl|mjölk//3|ägg//Gör|så|här//Vispa|."),
        ("Att tänka på\nDen som kör blir trött.", "Att|tänka|på//Den|som|kör|blir|trött|."),
        ("Vi reste länge med\nAnna och hennes\r\nbror.", "Vi|reste|länge|med|Anna|och|hennes|bror|."),
        ("Vädret\nDet blir sol.", "Vädret//Det|blir|sol|."),
        ("Sport\nSverige vann över Norge i går kväll.", "Sport//Sverige|vann|över|Norge|i|går|kväll|."),
        ("en rubrik\n\nen text", "en|rubrik//en|text"),
        ("Köp:\n- mjölk\n- bröd", "Köp|://-|mjölk//-|bröd"),
        ("1. Koka vatten\n2) Häll i ris\n• klart", "1.|Koka|vatten//2)|Häll|i|ris//•|klart"),
    ],
}


@pytest.mark.parametrize(
    ("text", "expected"), [pytest.param(*case, id=kind) for kind, cases in KINDS.items() for case in cases]
)
def test_tokens_and_sentences(swedish, text, expected):
    found = ["|".join(segment.form for segment in sentence.segments) for sentence in swedish.read([text])]
    assert "//".join(found) == expected


@pytest.mark.parametrize(
    ("form", "lemma", "upos", "feats"),
    [
        ("T.ex.", "till_exempel", "ADV", {"Abbr": "Yes"}),
        ("s k", "så_kallad", "ADJ", {"Abbr": "Yes"}),
        ("EU:s", "EU", "PROPN", {"Case": "Gen"}),
        ("3:e", "3:e", "ADJ", {"Case": "Nom", "NumType": "Ord"}),
        ("2,5", "2,5", "NUM", {"Case": "Nom", "NumType": "Card"}),
        (
            "kom\u00admu\u200bnen",
            "kommun",
            "NOUN",
            {"Case": "Nom", "Definite": "Def", "Gender": "Com", "Number": "Sing"},
        ),
        ("HUSET", "hus", "NOUN", {"Case": "Nom", "Definite": "Def", "Gender": "Neut", "Number": "Sing"}),
    ],
)
def test_first_reading(swedish, form, lemma, upos, feats):
    first = swedish.readings(form)[0]
    assert (first.lemma, first.upos, first.feats) == (lemma, upos, feats)


SPELLINGS = {
    "names in small letters": "göteborg/Göteborg/PROPN sveriges/Sverige/PROPN karin/Karin/PROPN usa/USA/PROPN",
    "ligatures": "\ufb01nns/finnas/VERB \ufb02yger/flyga/VERB ka\ufb00et/kaffe/NOUN",
    "divided words": "universi-\ntetet/universitet/NOUN tv-\nserien/tv-serie/NOUN EU-\nländer/EU-land/NOUN",
    "old verb forms": "gingo/gå/VERB kommo/komma/VERB togo/ta/VERB funnos/finnas/VERB erhöllo/erhålla/VERB "
    "försvunno/försvinna/VERB gåfvo/ge/VERB ginge/gå/VERB",
    "old spelling": "af/av/ADP Hvarför/varför/ADV lefver/leva/VERB hårdt/hård/ADJ hjelpa/hjälpa/VERB "
    "qvarnar/kvarn/NOUN dagarne/dag/NOUN ansigtet/ansikte/NOUN brefbärare/brevbärare/NOUN",
    "names keep their spelling": "Gustafsson/Gustafsson/PROPN Hvitlund/Hvitlund/PROPN",
}


@pytest.mark.parametrize("word", [word for words in SPELLINGS.values() for word in words.split(" ")])
def test_other_spellings_find_their_article(swedish, word):
    form, lemma, upos = word.split("/")
    [segment] = swedish.line(form).segments
    assert (segment.start, segment.end) == (0, len(form))
    assert (segment.readings[0].lemma, segment.readings[0].upos) == (lemma, upos)


def test_the_windows_see_an_old_function_word_in_its_modern_form(swedish):
    assert swedish.readings("Hvad")[0].features["form"] == {"vad"}


def test_a_unit_that_is_also_a_word_needs_a_number(swedish):
    def lemmas(text):
        return {reading.lemma for reading in swedish.line(text).segments[1].readings}

    assert "minut" in lemmas("20 min")
    assert "minut" not in lemmas("på min")


def test_decomposed_letters_and_no_break_spaces_read_the_same(swedish):
    def readings(text):
        return [[(r.lemma, r.upos) for r in segment.readings] for segment in swedish.line(text).segments]

    plain = "Åtta öar såldes för 5 000 kr, bl a Väderön."
    assert readings(unicodedata.normalize("NFD", plain).replace(" ", "\u00a0")) == readings(plain)


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.sampled_from([*"tm1A.:-'@/(”☺ \n\ufb01²\0\u0308\u00ad", "ex", "000", "och", "www", "  "]), max_size=14)
)
def test_no_text_is_lost(swedish, parts):
    text = "".join(parts)
    kept = []
    for sentence in swedish.read(parts):
        assert text[sentence.start :].startswith(sentence.text)
        for segment in sentence.segments:
            assert segment.readings and segment.form.strip() == segment.form != ""
            assert segment.form.split() == text[segment.start : segment.end].split()
            kept += segment.form.split()
    assert "".join(kept).replace("\u00ad", "") == "".join(text.split()).replace("\u00ad", "")
