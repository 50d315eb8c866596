import pytest
from support import cli, shared
from text_support import cases, sounds, spoken, words

from booktts.core.document import Span
from booktts.language.frontend import NO_DIACRITICS, FrontEnd

BILLIONS = "o sută douăzeci și trei de miliarde două sute treizeci și patru de milioane o sută nouăzeci de mii"
ADDRESS = "o sută douăzeci și trei punct două sute treizeci și patru punct o sută nouăzeci punct zero opt șapte"
FROM_THE_PAPERS = f"""
12 → doisprezece
Costă 123.234.190.087 lei → costă {BILLIONS} optzeci și șapte de lei
Adresa IP este 123.234.190.087 → adresa i pe este {ADDRESS}
Sunați la 123.234.190.087 → sunați la unu doi trei doi trei patru unu nouă zero zero opt șapte
mere s.a.m.d → mere și așa mai departe
în iunie a.c. → în iunie anul curent
mere etc → mere etcetera
mulți km → mulți kilometri
Da.... bine → da bine
este ora 1 → este ora unu
tel: +40-64-197681 → telefon plus patru zero șase patru unu nouă șapte șase opt unu
"""
BY_KIND = """
2 ore și 2 ani → două ore și doi ani
21 zile → douăzeci și una de zile
21 de grade → douăzeci și unu de grade
12 luni, 2 cărți, 2 copii, 2 trenuri → douăsprezece luni două cărți doi copii două trenuri
1 carte, 1 munte, 1 din 3 → o carte un munte unu din trei
119 oameni și 120 oameni → o sută nouăsprezece oameni și o sută douăzeci de oameni
22.000 → douăzeci și două de mii
2.000.000.000.000 → două trilioane
În 1848 țările s-au ridicat → în o mie opt sute patruzeci și opt țările s-au ridicat
pagina 25 este goală → pagina douăzeci și cinci este goală
CAP. I. → capitolul unu
Hmh, prrr! ș.c.l. → hmh prrr și celelalte
ziua ’l trage → ziua-l trage
la 64 chestie mare → la șaizeci și patru chestie mare
cu 2-0 mai târziu → cu doi zero mai târziu
2-3 zile → două trei zile
între 10-15 grade → între zece și cincisprezece grade
-5...-2 °C → minus cinci până la minus două grade celsius
al 21-lea, a 20-a, al VIII-lea, a XII-a → al douăzeci și unulea a douăzecea al optulea a douăsprezecea
0,007 și 2,25 → zero virgulă zero zero șapte și doi virgulă douăzeci și cinci
2/3 și 1 1/2 → două treimi și unu și jumătate
Legea 31/1990 → legea treizeci și unu pe o mie nouă sute nouăzeci
20% → douăzeci la sută
1,01 lei → un leu și un ban
€2,50 → doi euro și cincizeci de cenți
2 mld. lei → două miliarde de lei
5 lei/kg → cinci lei pe kilogram
21 t și 25 m² → douăzeci și una de tone și douăzeci și cinci de metri pătrați
5 - 3 = 2 → cinci minus trei egal doi
x² + 3 × 4 → ics la pătrat plus trei ori patru
12.XII.1989 → doisprezece decembrie o mie nouă sute optzeci și nouă
1 ian. 2000 → întâi ianuarie două mii
ora 22:01 → ora douăzeci și două și un minut
orele 12-14 → orele douăsprezece paisprezece
Capitolul VI → capitolul șase
Partea II → partea a doua
Mihai I și Elisabeta II → mihai întâi și elisabeta a doua
XIV → paisprezece
I → unu
MI SE PARE CĂ LI SE DĂ, CI VI SE IA → mi se pare că li se dă ci vi se ia
I s-a spus → i s-a spus
Sunați la 112 → sunați la unu unu doi
Telefonul costă 1200 lei → telefonul costă o mie două sute de lei
192.168.0.1 → o sută nouăzeci și doi punct o sută șaizeci și opt punct zero punct unu
D-ta și dl. Pop, d-nei Pop și dvs. → dumneata și domnul pop doamnei pop și dumneavoastră
Sf. Maria și Sf. Ilie → sfânta maria și sfântul ilie
Îl doare la cap. Apoi cap. 3 → îl doare la cap apoi capitolul trei
PNL, ONU și UE → pe ne le onu și u e
DNA și dna Pop → de ne a și doamna pop
A. C. Cuza la Alfa S.A. → a ce cuza la alfa se a
sec. al XVIII-lea → secolul al optsprezecelea
CNP 1801 → ce ne pe unu opt zero unu
din 2 în 2 ore → din două în două ore
CFR-ul → ce fe re-ul
I. L. Caragiale → i le caragiale
Zbor spre Tel Aviv, tel. 112 → zbor spre tel aviv telefon unu unu doi
gol în min. 12, cu min. 3 pase → gol în minutul doisprezece cu minimum trei pase
potrivit alin. 2 → potrivit alineatului doi
la capătul bd. Unirii → la capătul bulevardului unirii
icoana Sf. Maria din biserica Sf. Ilie → icoana sfintei maria din biserica sfântul ilie
Vine dr. Pop cu domnul dr. Rusu → vine doctorul pop cu domnul doctor rusu
Steaua a pierdut cu 0-2 → steaua a pierdut cu zero la doi
a câștigat 2-3 lei → a câștigat doi trei lei
secolele XV-XVIII → secolele cincisprezece până la optsprezece
la 9.30, nu la 2 noaptea → la nouă și treizeci de minute nu la două noaptea
a ajuns la 4.50 lei → a ajuns la patru lei și cincizeci de bani
2 veverițe, 2 greieri, 2 furnici, 2 pești → două veverițe doi greieri două furnici doi pești
Cele 12 au rămas → cele douăsprezece au rămas
Tramvaiul 41 ajunge cu 30 călători → tramvaiul patruzeci și unu ajunge cu treizeci de călători
BEC, UPU și USR → bec upu și u se re
ana@exemplu.ro → ana arond exemplu punct ro
https://www.exemplu.ro/a1 → ve ve ve punct exemplu punct ro sleș a unu
"""


@pytest.mark.parametrize(("written", "said"), cases(FROM_THE_PAPERS) + cases(BY_KIND))
def test_reading(written, said):
    assert spoken(written, "ro") == said


def test_digit_by_digit_is_an_option():
    assert (
        cli("text", "spoken", "--lang", "ro", "--digits", stdin="12\n3,5 km").out
        == "unu doi\ntrei virgulă cinci kilometri\n"
    )


def test_the_papers_sentence_in_syllables():
    assert cli("text", "syllables", "--lang", "ro", stdin="este ora 1\nîntr-un").out == "es-te o-ra u-nu\nîn-trun\n"


def test_clitics_join_their_host_and_compounds_do_not():
    said = words("într-un mi-a dându-se Cluj-Napoca", "ro")
    assert [(word.text, len(word.syllables)) for word in said] == [
        ("într-un", 2), ("mi-a", 1), ("dându-se", 3), ("Cluj", 1), ("Napoca", 3),
    ]  # fmt: skip


@pytest.mark.parametrize(
    "older",
    [
        "Şi mîine sînt într'o ţară, se 'ndreaptă",
        "S\u0326i ma\u0302ine sunt i\u0302ntr’o t\u0327ara\u0306, se ’ndreapta\u0306",
    ],
)
def test_older_spellings_read_the_same(older):
    today = "Și mâine sunt într-o țară, se-ndreaptă"
    assert spoken(older, "ro") == spoken(today, "ro")
    assert sounds(older, "ro") == sounds(today, "ro")


def test_a_prefix_keeps_its_i():
    assert spoken("neînțeles, hotărît", "ro") == "neînțeles hotărât"


def test_a_typed_accent_picks_the_reading_and_function_words_have_none():
    assert cli("text", "stress", "--lang", "ro", stdin="véselă și vesélă\nși").out == "v'eselă și ves'elă\nș'i\n"
    assert [word.chosen for word in words("vesélă mare", "ro")] == [True, False]


@pytest.mark.parametrize(
    ("text", "warned"), [("Ana si Ion merg in oras cand ploua.", True), ("Maxima va fi de zece grade.", False)]
)
def test_missing_diacritics_are_restored_with_a_warning(text, warned):
    front_end = FrontEnd("ro")
    said = [word.text for utterance in front_end.utterances([Span(text)]) for word in utterance.words()]
    assert front_end.reporter.warnings == [NO_DIACRITICS] * warned
    assert {"și", "în", "când"} <= set(said) if warned else said == text[:-1].split()


def test_the_measuring_list():
    listed = [line.split("\t") for line in shared("data/text/ro-spoken.tsv").read_text("utf-8").splitlines()]
    assert [text for text, answers in listed if spoken(text, "ro") not in answers.split("|")] == []


@pytest.mark.parametrize("word", ["spre", "înspre", "către", "printre", "departe", "devreme", "conform", "inclusiv"])
def test_a_preposition_or_an_adverb_is_not_counted(word):
    assert spoken(f"Tramvaiul 41 {word}", "ro") == f"tramvaiul patruzeci și unu {word}"
    assert spoken(f"Tramvaiul 1 {word}", "ro") == f"tramvaiul unu {word}"


def test_a_label_before_a_letter_and_a_number():
    assert spoken("în bl. M14, Sc. B2", "ro").startswith("în blocul me paisprezece scara be doi")
