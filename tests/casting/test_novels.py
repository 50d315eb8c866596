"""Giving quotations to their speakers."""

import itertools

import pytest

import booktts


@pytest.fixture
def voices(tmp_path):
    def read(*paragraphs, lang="en"):
        (tmp_path / "novel.txt").write_text("\n\n".join(paragraphs), encoding="utf-8")
        book = booktts.read(tmp_path / "novel.txt", cast="auto", lang=lang)
        return [
            (role, "".join(span.text for span in spans).strip())
            for chapter in book.chapters
            for block in chapter.blocks
            for role, spans in itertools.groupby(block.spans, lambda span: span.role)
        ]

    return read


def speakers(lines):
    return [role for role, _ in lines if role]


@pytest.mark.parametrize(("start", "end"), ["“”", '""', "‘’", "''", "«»"])
def test_the_tag_stays_with_the_narrator(voices, start, end):
    assert voices(f"{start}It isn't late,{end} said Nora, {start}and the boys' boat waits.{end}") == [
        ("Nora", f"{start}It isn't late,{end}"),
        (None, "said Nora,"),
        ("Nora", f"{start}and the boys' boat waits.{end}"),
    ]


def test_people_take_turns(voices):
    lines = voices('"Is it far?" asked Nora.', '"Two miles," said Mr. Pike.', '"Uphill?"', '"All the way."', '"Oh."')
    assert speakers(lines) == ["Nora", "Mr. Pike", "Nora", "Mr. Pike", "Nora"]


def test_pronouns_and_aliases(voices):
    lines = voices(
        "Mr. Pike met Miss Nora Vane at the gate.",
        '"You are early," said he.',
        '"The clock is slow," she replied.',
        '"So it is," said Pike.',
        '"Wind it," said Nora.',
        '"I will," said Pike.',
    )
    assert speakers(lines) == ["Pike", "Nora", "Pike", "Nora", "Pike"]


def test_whoever_is_called_answers(voices):
    opening = ['"Tea?" said Nora.', '"Please," said Edith.', '"Not for me," said Mr. Pike.', '"No?" said Nora.']
    lines = voices(*opening, '"And where were you last night, Edith?" asked Mr. Pike.', '"At the mill."')
    assert speakers(lines)[-1] == "Edith"


def test_an_unclosed_quotation_goes_on(voices):
    lines = voices('"Tell me," said Nora.', 'Mr. Pike said, "It began in May.', '"By June it was over."', '"So soon?"')
    assert speakers(lines) == ["Nora", "Mr. Pike", "Mr. Pike", "Nora"]


def test_an_epithet_is_the_person_who_is_called_by_name(voices):
    lines = voices(
        '"Sit down," said Mr. Pike.',
        '"Thank you, Pike," said Nora.',
        '"The will is lost," said the lawyer.',
        '"Lost, Pike?" cried Nora.',
    )
    assert speakers(lines) == ["Mr. Pike", "Nora", "Mr. Pike", "Nora"]


def test_the_narrator_is_known_by_the_name_that_others_use(voices):
    lines = voices(
        '"Look at this, Dr. Reed," said Pike.',
        '"It is a key," said I.',
        '"Whose, Reed?"',
        '"The cook\'s," I answered.',
        '"Are you sure, Reed?"',
        '"Quite sure."',
    )
    assert speakers(lines) == ["Pike", "I"] * 3


def test_with_no_likely_speaker_the_voice_is_neutral_and_a_title_is_not_speech(voices):
    lines = voices('The boat was called the "Heron" in those days.', '"Cast off there, and be quick!"')
    assert lines == [
        (None, 'The boat was called the "Heron" in those days.'),
        ("Dialogue", '"Cast off there, and be quick!"'),
    ]


def test_romanian_dashes(voices):
    lines = voices(
        "— Unde pleci? întrebă Ilinca. E târziu.",
        "— La moară — răspunse Matei — și mă întorc.",
        "— Singur?",
        "— Singur, zise el, râzând, că doar știu drumul.",
        "„Bine! zise baba. Du-te.”",
        lang="ro",
    )
    assert lines == [
        *[("Ilinca", "— Unde pleci?"), (None, "întrebă Ilinca."), ("Ilinca", "E târziu.")],
        *[("Matei", "— La moară"), (None, "— răspunse Matei"), ("Matei", "— și mă întorc.")],
        ("Ilinca", "— Singur?"),
        *[("Matei", "— Singur,"), (None, "zise el, râzând,"), ("Matei", "că doar știu drumul.")],
        *[("Baba", "„Bine!"), (None, "zise baba."), ("Baba", "Du-te.”")],
    ]


def test_a_man_who_is_her_husband_is_no_woman(tmp_path):
    (tmp_path / "a.txt").write_text('Quorn, her husband, came in.\n\n"Good morning," said Quorn.\n\n' * 4)
    assert [(role.name, role.gender) for role in booktts.read(tmp_path / "a.txt", cast="auto").roles] == [
        ("Quorn", "male")
    ]


def test_a_story_in_the_first_person_has_its_teller_in_every_scene(tmp_path):
    case = '"Is it a clue?" I asked.\n\n"It is," said my friend.\n\n'
    case += '"Go on, Mr. Holt," said I.\n\n"I will," said Mr. Holt.\n\n'
    aside = "Mr. Pike had left the house, and Mr. Pike was not seen again.\n\n" * 12
    talk = '"The door was shut," said my friend.\n\n"And the window?"\n\n"It was open."\n\n"How odd."'
    (tmp_path / "a.txt").write_text(case * 4 + aside + talk)
    blocks = booktts.read(tmp_path / "a.txt", cast="auto").chapters[0].blocks
    assert [block.spans[0].role for block in blocks[-4:]] == ["Mr. Holt", "I", "Mr. Holt", "I"]


def test_speech_after_a_dash_may_begin_with_a_figure(voices):
    talk = "— Câte oi ai? întrebă Ana.", "— 40, răspunse Radu.", "— 40 de oi?"
    others = "Pe masă erau:", "— 2 pâini;", "-5 grade arăta termometrul."
    lines = voices(*talk, *others, lang="ro")
    assert [line for line in lines if line[0]][1:] == [("Radu", "— 40,"), ("Ana", "— 40 de oi?")]


@pytest.mark.parametrize(("start", "end"), ["‘’", "''"])
def test_single_marks_in_a_book_of_double_ones(voices, start, end):
    usual = ['"Is it far?" asked Nora.', '"Two miles," said Edith.'] * 2
    single = f"{start}It isn't late,{end} said Mr. Pike.", f"Nora said, {start}Row on.{end}"
    prose = f"{start}Twas the boys{end} boat.", f"Its name was {start}Who Goes There?{end} in red paint."
    assert [line for line in voices(*usual, *single, *prose) if line[0]][4:] == [
        ("Mr. Pike", f"{start}It isn't late,{end}"),
        ("Nora", f"{start}Row on.{end}"),
    ]


def test_the_gender_of_irish_and_welsh_names(tmp_path):
    (tmp_path / "a.txt").write_text('"Is it far?" asked Sinéad.\n\n"Two miles," said Rhys.', encoding="utf-8")
    roles = booktts.read(tmp_path / "a.txt", cast="auto", lang="en").roles
    assert {role.name: role.gender for role in roles} == {"Sinéad": "female", "Rhys": "male"}
