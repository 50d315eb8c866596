"""Finding speakers and directions in the usual conventions, and leaving prose alone."""

import json
import tomllib
from collections import defaultdict

import pytest
from readers.book_files import read_file
from support import ROOT, cli, shared

import booktts
from booktts.language.characters import name_key

EXCHANGE = [
    ("Tobias", "Has the last ferry gone?"),
    ("Mrs. Odell", "That depends on who is asking."),
    ("Tobias", "I am a clerk. I have papers."),
    ("Mrs. Odell", "Your papers have sneezed, sir."),
    ("Tobias", "A draught, I assure you."),
    ("Mrs. Odell", "O, then step aboard!"),
    ("Porter", "Mind the rope, will you?"),
]
CONVENTIONS = {
    "title case with a stop": "{name}.  {text}\n\n",
    "capitals with a stop": "{NAME}. {text}\n\n",
    "on its own line": "{NAME}.\n{text}\n\n",
    "on its own line with no stop": "{NAME}\n{text}\n\n",
    "title case on its own line": "{name}\n{text}\n\n",
    "in its own paragraph": "{NAME}\n\n{text}\n\n",
    "centred, with a direction": "          {NAME} (turning)\n  {text}\n\n",
    "colon": "{NAME}: {text}\n\n",
    "title case with a colon": "{name}: {text}\n\n",
    "direction and colon": "{NAME} (turning): {text}\n\n",
    "italic direction and stop": "_{name}_ (_turning_). {text}\n\n",
    "direction after a comma": "{NAME}, turning: {text}\n\n",
    "square direction": "{NAME} [turning] {text}\n\n",
    "no stop": "{NAME} {text}\n\n",
    "tab": "{NAME}\t{text}\n\n",
    "dash": "{NAME}.--{text}\n\n",
    "spaced dash": "{NAME} — {text}\n\n",
    "italic": "_{name}._ {text}\n\n",
    "no blank lines": "{NAME}: {text}\n",
    "no blank lines, indented": "  {name}. {text}\n",
    "no blank lines, on its own line": "{NAME}\n{text}\n",
}


def lines_of(path, *options):
    ran = cli("script", path, "--json", *options)
    assert ran.status == 0, ran.err
    chapters = json.loads(ran.out)["chapters"]
    return [(line["kind"], line["role"], line["text"]) for chapter in chapters for line in chapter["lines"]]


def speeches(path, *options):
    return [(role, text) for _, role, text in lines_of(path, *options) if role]


@pytest.fixture
def saved(tmp_path):
    def save(text, name="play.txt"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save


@pytest.mark.parametrize("opening", ["", "ACT I\n\n[A landing stage.]\n\n"])
@pytest.mark.parametrize("form", CONVENTIONS.values(), ids=CONVENTIONS)
def test_each_convention(saved, form, opening):
    body = "".join(form.format(name=name, NAME=name.upper(), text=text) for name, text in EXCHANGE)
    assert speeches(saved(opening + body)) == EXCHANGE


@pytest.mark.parametrize(
    "form",
    [
        "<p><b>{name}.</b>&nbsp; {text}</p>",
        "<p>{NAME}.<br>{text}</p>",
        '<p><span class="smcap">{name}</span> (<i>turning</i>). {text}</p>',
        "<p><i>{name}</i>: {text}</p>",
        '<p class="speaker">{NAME}</p><blockquote>{text}</blockquote>',
        "<dl><dt>{NAME}</dt><dd>{text}</dd></dl>",
        "<h4>{NAME}</h4><p>{text}</p>",
        "<pre>{NAME}. {text}\n</pre>",
        '<table><tr><td epub:type="z3998:persona">{name}</td><td>{text}</td></tr></table>',
    ],
)
def test_each_convention_in_html(saved, form):
    body = "".join(form.format(name=name, NAME=name.upper(), text=text) for name, text in EXCHANGE)
    assert speeches(saved(f"<html><body><h2>Act I</h2>{body}</body></html>", "play.html")) == EXCHANGE


def test_abbreviated_names_are_found_in_the_cast_list_and_directions(saved):
    play = """DRAMATIS PERSONÆ

Sir Anthony Marsh, a magistrate.
Lady Marsh, his wife.

ACT I. SCENE I.

_Enter_ Sir Anthony, Lady Marsh _and two_ Watchmen.

_Sir Ant._ Who goes there?

_Lady M._ It is only the watch, my dear.

_1 Watch._ Your servant, sir.

_Sir Anth._ Then why do you hide?

_Lady M._ Because you shout.

_2 Watch._ We have lost the lantern, sir.

_1 Watch._ He has lost it.

_Sir Ant._ Find it!       [_Exeunt._
"""
    assert [role for role, _ in speeches(saved(play))] == [
        *("Sir Anthony", "Lady Marsh", "1 Watch", "Sir Anthony"),
        *("Lady Marsh", "2 Watch", "1 Watch", "Sir Anthony"),
    ]
    assert lines_of(saved(play))[-2:] == [("text", "Sir Anthony", "Find it!"), ("direction", None, "Exeunt.")]


def test_verse_keeps_its_line_ends_and_prose_is_unwrapped(saved):
    verse = "The tide is out, the moon is on the wane,\nAnd I must cross this water once again."
    prose = "I told you at the very beginning of the week that there would be no boat\nfor anybody after dark."
    found = speeches(saved("ACT I\n\n" + f"KING.\n{verse}\n\nFOOL.\n{prose}\n\n" * 2))
    assert found[:2] == [("King", verse), ("Fool", prose.replace("\n", " "))]


def test_a_speech_goes_on_over_paragraphs_until_a_direction_without_brackets(saved):
    play = """ACT I

ANNA. I waited for you.

And I shall not wait again, do you hear?

BORIS goes to the window.

BORIS. It rained.

ANNA. It always does.

BORIS. Yes.

CURTAIN
"""
    assert [(kind, role) for kind, role, _ in lines_of(saved(play))] == [
        *[("heading", None), ("text", "Anna"), ("text", "Anna"), ("direction", None)],
        *[("text", "Boris"), ("text", "Anna"), ("text", "Boris"), ("direction", None)],
    ]


def test_names_with_small_words_and_a_list_under_the_heading(saved):
    play = """SCENA I

Veta, Jupân Matei

O odaie cu două uși.

Veta: Cine bate?

Jupân Matei: Eu sunt.

Al doilea boier (de afară): Și eu!

Veta: (Tace.)

Jupân Matei: Deschide!
"""
    assert [(role, text) for _, role, text in lines_of(saved(play))][1:] == [
        *[(None, "Veta, Jupân Matei"), (None, "O odaie cu două uși."), ("Veta", "Cine bate?")],
        *[("Jupân Matei", "Eu sunt."), (None, "de afară"), ("Al doilea boier", "Și eu!")],
        *[(None, "Tace."), ("Jupân Matei", "Deschide!")],
    ]


def test_the_romanian_scene():
    book = booktts.read(ROOT / "markup" / "scene.ro.txt", cast="auto")
    assert book.chapters[-1].title == "ACTUL I"
    assert {role.name: (role.gender, role.age) for role in book.roles if not role.members} == {
        "Primarul": ("male", ""),
        "Ilinca": ("female", ""),
        "Jupân Matei": ("male", "elderly"),
    }
    script = cli("script", ROOT / "markup" / "scene.ro.txt").out
    for style, words in {"angry": "Jupâne", "aside": "Numai", "whisper": "Un cuib", "cheerful": "Până"}.items():
        assert f'<bt:style name="{style}">{words}' in script


def test_directions_can_be_skipped_and_names_read():
    scene = ROOT / "markup" / "scene.en.txt"
    assert ("direction", None, "Whispering") in lines_of(scene)
    assert ("direction", None, "Wren") not in lines_of(scene)
    assert all(kind != "direction" for kind, _, _ in lines_of(scene, "--directions", "skip"))
    assert '"whisper">The box' in cli("script", scene, "--directions", "skip").out
    named = [text for _, _, text in lines_of(scene, "--names")]
    assert named[named.index("Whispering") - 1] == "Wren"


def test_a_direction_that_only_mentions_a_style_sets_none(saved):
    play = (
        "A1. [Takes her aside] Well?\n\nB1. Go! [Exit angrily]\n\nA1. [Not sadly] Good.\n\nB1. [To the sad dog] Sit.\n"
    )
    script = cli("script", saved("ACT I\n\n" + play.replace("A1", "ANN").replace("B1", "BOB"))).out
    assert 'bt:role="Bob"' in script
    assert "bt:style" not in script


PROSE = {
    "questions and answers": "Q: Can I swim here?\n\nA: You can.\n\nQ: Is it cold?\n\nA: You will see.\n\n" * 3,
    "sayings": "The master said: Are you awake?\n\nThe pupil said: I am.\n\n" * 4,
    "a diary": "Monday. I rowed out.\n\nTuesday. I rowed back.\n\n" * 4,
    "a manual": "Note: You must oil it.\n\nWarning: You must not drop it!\n\n" * 4,
    "recipes": "Cooking time: Ten minutes.\n\nOven: Hot.\n\nGarnish: Parsley and lemon.\n\n" * 4,
    "a glossary": "Anchor. A weight.\n\nBerth. A bed.\n\nCabin. A room.\n\nDeck. A floor.\n\n",
    "short sentences": "Rain. It fell on us all day.\n\nWind. I hated it.\n\n" * 2 + "We walked on and on. " * 40,
    "letters": "Dear Anna:\nI am well, and you?\n\nYours,\nBoris\n\nDear Boris:\nI am not!\n\nYours,\nAnna\n\n" * 3,
    "chapters named for people": ("ANNA\n\n" + "I walked home.\n\n" * 8 + "BORIS\n\n" + "I did not.\n\n" * 8) * 3,
    "a novel that quotes a play": "We read it aloud that night, slowly.\n\n" * 60
    + "KING. Who is there?\n\nFOOL. I am.\n\n" * 2,
    "names that open sentences": "Anna, smiling, opened it. Was I late?\n\nBoris (my uncle) said so!\n\n" * 4,
}


@pytest.mark.parametrize("text", PROSE.values(), ids=PROSE)
def test_prose_is_not_a_play(saved, text):
    assert not booktts.read(saved(text)).play


def test_tei_goes_by_who_and_keeps_verse(saved):
    play = """<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:lang="en"><teiHeader><fileDesc><titleStmt><title>Tide</title>
    <author><persName><forename>A.</forename><surname>Nonymous</surname></persName></author></titleStmt></fileDesc>
    <profileDesc><particDesc><listPerson><person xml:id="q" sex="FEMALE"><persName>Quill</persName></person>
    <person xml:id="r" sex="MALE"><persName>Rook</persName></person></listPerson></particDesc></profileDesc></teiHeader>
    <text><body><div type="act"><head>Act I</head>
    <sp who="#q"><speaker>QUILL.</speaker><lg><l>The tide is out,</l> <l>the moon is low.</l></lg></sp>
    <sp who="#r"><speaker>ROOK.</speaker><stage>(aside)</stage><p>So it is.<note>A gloss.</note></p></sp>
    <sp who="#q"><speaker>THE STRANGER.</speaker><p>Know me now?</p></sp>
    <sp who="#q #r"><speaker>BOTH.</speaker><p>At last!</p></sp></div></body></text></TEI>"""
    path = saved(play, "play.xml")
    assert speeches(path) == [
        ("Quill", "The tide is out,\nthe moon is low."),
        ("Rook", "So it is."),
        ("Quill", "Know me now?"),
        ("Quill & Rook", "At last!"),
    ]
    book = booktts.read(path)
    assert (book.title, book.author, book.roles[0].gender) == ("Tide", "A. Nonymous", "female")
    assert book.roles[-1].members == ("Quill", "Rook")


def test_fountain(saved):
    play = """Title: Tide\nAuthor: Nobody\n
INT. BOATHOUSE - NIGHT #1#\n
/* cut */Rain on the roof. [[louder?]]\n
QUILL (V.O.)\n(whispering)\nIs it *locked*?\n
@McRook ^\nHush.\n
!BANG\nBANG\n"""
    path = saved(play, "tide.fountain")
    assert lines_of(path) == [
        ("heading", None, "INT. BOATHOUSE - NIGHT"),
        ("direction", None, "Rain on the roof."),
        ("direction", None, "whispering"),
        ("text", "Quill", "Is it locked?"),
        ("text", "McRook", "Hush."),
        ("direction", None, "BANG BANG"),
    ]
    book = booktts.read(path)
    assert (book.title, [block.together for block in book.chapters[0].blocks].index(True)) == ("Tide", 4)


@pytest.mark.parametrize(
    ("name", "chapters"),
    [
        *((f"earnest.{kind}", 3) for kind in ("txt", "html", "epub")),
        ("macbeth.txt", 5),
        ("macbeth.epub", 28),  # its contents list the scenes
        *((f"scrisoare.{kind}", 4) for kind in ("txt", "tei.xml")),
    ],
)
def test_real_plays_give_each_speech_to_the_speaker_that_the_edition_names(name, chapters):
    """The list has four words of each speech and its speaker."""
    listed = shared(f"data/roles/{name.partition('.')[0]}.tsv").read_text("utf-8").splitlines()
    book = read_file(shared(f"data/plays/{name}"))
    names = {role.name: set(name_key(" ".join([role.name, *role.aliases])).split()) for role in book.roles}
    found = defaultdict(set)
    for block in (one for chapter in book.chapters for one in chapter.blocks if one.spans and one.spans[0].role):
        words = name_key(block.text).split()
        for at in range(len(words) - 3):
            found[" ".join(words[at : at + 4])] |= names[block.spans[0].role]
    rows = [[name_key(cell.replace("_", " ")) for cell in line.split("\t")] for line in listed]
    heard = [set(speaker.split()) <= found[words] for words, speaker in rows if words in found]
    assert len(heard) >= 0.95 * len(rows)  # the rest are worded otherwise in this edition
    assert sum(heard) >= 0.97 * len(heard)
    assert len(book.chapters) == chapters


DIALOGUE = "ACT I\n\n" + "ANA. Is it you?\n\nDAN. It is I.\n\n" * 3


@pytest.mark.parametrize(
    ("typed", "direction", "speech"),
    [
        ("[Sitting down.) The soup is cold.", "Sitting down.", "The soup is cold."),
        ("(sitting down] The soup is cold.", "sitting down", "The soup is cold."),
        ("[Sitting down. The soup is cold.", "Sitting down.", "The soup is cold."),
        ("Well. [To Mr. Pop. He nods. Will you go?", "To Mr. Pop. He nods.", "Will you go?"),
    ],
)
def test_a_broken_bracket_does_not_swallow_the_speech(saved, typed, direction, speech):
    assert lines_of(saved(f"{DIALOGUE}ANA. {typed}\n"))[-2:] == [
        ("direction", None, direction),
        ("text", "Ana", speech),
    ]


@pytest.mark.parametrize("between", ["AFTERWORD", "Author's Note", "CURTAIN", "HOW IT WAS WRITTEN"])
def test_what_follows_the_play_is_the_narrators(saved, between):
    lines = lines_of(saved(f"{DIALOGUE}{between}\n\nI wrote it for you in a week.\n\nMy aunt liked it.\n"))
    assert lines[-2:] == [("text", None, "I wrote it for you in a week."), ("text", None, "My aunt liked it.")]


@pytest.mark.parametrize("gap", [" ", "\n", "\n\n"])
def test_prologue_within_an_act_is_a_speaker(saved, gap):
    play = f"{DIALOGUE}PROLOGUE. Good people, hush.\n\nANA. I will.\n".replace(". ", f".{gap}")
    assert speeches(saved(play))[-2:] == [("Prologue", "Good people, hush."), ("Ana", "I will.")]


@pytest.mark.parametrize(("first", "second"), [("Symptom", "Remedy"), ("Sign", "Advice")])
def test_a_guide_with_labels_is_no_play(saved, first, second):
    entry = "## Fault {0}\n\n**{1}:** You hear a knock.\n\n**{2}:** Tighten your bolts!\n\n"
    assert not booktts.read(saved("".join(entry.format(n, first, second) for n in range(5)), "guide.md")).play


def test_a_man_called_her_husband_is_a_man(saved):
    cast = "CHARACTERS\n\nANA, a cook\nJEAN, her husband\nKIM, Ana's son\n\n"
    turns = "ANA. Is it you?\n\nJEAN. It is I.\n\n[Enter DANA, her husband.]\n\nKIM. And you!\n\nDANA. Who, me?\n\n" * 4
    roles = tomllib.loads(cli("cast", saved(f"{cast}ACT I\n\n{turns}")).out)["roles"]
    genders = {name: role["gender"] for name, role in roles.items()}
    assert genders == {"Ana": "female", "Jean": "male", "Kim": "male", "Dana": "male"}


@pytest.mark.parametrize(
    ("name", "title", "act"),
    [("scene.en.txt", "THE LAST FERRY", "ACT I"), ("scene.ro.txt", "CEASUL DIN TURN", "ACTUL I")],
)
def test_the_title_and_the_cast_list_open_the_first_act(name, title, act):
    book = booktts.read(ROOT / "markup" / name)
    assert (book.title, book.chapters[0].title, book.chapters[0].blocks[0].text) == (title, act, title)


def test_a_long_preface_stays_a_chapter_and_a_nameless_play_takes_its_files_name(tmp_path):
    preface = "I wrote this for a wet week in the country. " * 50
    speeches = "".join(f"{name.upper()}. {text}\n\n" for name, text in EXCHANGE)
    (tmp_path / "tide.en.txt").write_text(f"{preface}\n\nACT I\n\n{speeches}" + f"ACT II\n\n{speeches}" * 9)
    book = booktts.read(tmp_path / "tide.en.txt")
    assert [book.title, *(chapter.title for chapter in book.chapters[:2])] == ["tide", "tide", "ACT I"]


def typed_play(tmp_path, more, *, case=str, front=""):
    turns = [("Nora", "Where is my key?"), ("Tom", "I never had it.")] * 6
    text = "".join(f"{case(name)}: {said}\n" for name, said in turns)
    (tmp_path / "typed.txt").write_text(f"{front}Scene 1\n\n{text}{more}\n{text}", encoding="utf-8")
    return tmp_path / "typed.txt"


@pytest.mark.parametrize("name", ["Tom and Nora", "Tom și Nora", "Tom si Nora", "Tom and Porter"])
def test_a_joint_line_in_ordinary_case_is_no_direction(tmp_path, name):
    assert (name, "The key!") in speeches(typed_play(tmp_path, f"{name}: The key!"))


@pytest.mark.parametrize(
    ("title", "listed", "count"), [("Mr.", "", 3), ("Dl.", "", 3), ("Mrs.", "", 4), ("Mr.", "Pike\n", 4)]
)
def test_a_man_is_one_role_with_and_without_his_title(tmp_path, title, listed, count):
    more = f"{title} Pike: Good day!\nTom: Who are you?\nPike: I live here."
    roles = booktts.read(typed_play(tmp_path, more, front=f"Characters:\n{title} Pike\n{listed}\n")).roles
    assert len(roles) == count
    assert not {role.name for role in roles} & {alias for role in roles for alias in role.aliases}


def test_a_name_in_another_case_still_speaks_and_a_slip_is_told(tmp_path):
    more = "Nora: One.\ntom: Two.\nPike: Three.\nNorra: Four.\nTOM: Five.\nListen: I told you,\nNora: six."
    path = typed_play(tmp_path, more, case=str.upper, front="Characters:\nMr. Pike - a neighbour\n\n")
    assert [role for role, _ in speeches(path)[12:18]] == ["Nora", "Tom", "Pike", "Norra", "Tom", "Nora"]
    assert speeches(path)[17][1] == "Where is my key?"
    assert '"Norra" speaks only once. If "Nora"' in cli("script", path).err


@pytest.mark.parametrize("name", ["Porter", "Old Woman", "Mrs. Pike", "Portarul"])
def test_a_newcomer_in_ordinary_case_speaks_among_capitals(tmp_path, name):
    path = typed_play(tmp_path, f"{name}: Who's there?\nTOM: Ask the porter.", case=str.upper)
    assert speeches(path)[11:13] == [("Tom", "I never had it."), (name, "Who's there?")]
    assert "is read as words" not in cli("script", path).err


@pytest.mark.parametrize("gap", ["\n", "\n\n"])
@pytest.mark.parametrize(
    ("mark", "more", "name"),
    [(":", "Promise: You must promise it.", "Promise"), (".", "Porter. Who?", "Porter"), (".", "Pike: Who?", "Pike")],
)
def test_a_doubtful_name_stays_in_the_speech_with_a_warning(saved, mark, more, name, gap):
    turns = f"NORA{mark} Where is my key?{gap}TOM{mark} I never had it.{gap}" * 4
    path = saved(f"Scene 1\n\n{turns}{more}{gap}{turns}")
    assert {role for role, _ in speeches(path)} == {"Nora", "Tom"}
    assert (
        f'"{name}" is read as words of Tom. If it names a speaker, write it {name.upper()}' in cli("script", path).err
    )


def test_one_who_enters_needs_no_colon(saved):
    turns = "NORA. Where is my key?\n\nTOM. I never had it.\n\n" * 4
    assert ("Porter", "Who?") in speeches(saved(f"Scene 1\n\n{turns}[Enter a porter.]\n\nPorter. Who?\n\n{turns}"))


@pytest.mark.parametrize(
    ("front", "author"),
    [
        ("CHEIA\ncomedie într-un act\nde Ana Popescu", "Ana Popescu"),
        ("CHEIA\n\ncomedie într-un act\nde Ana Popescu", "Ana Popescu"),
        ("CHEIA\nby Ann Lee\na comedy", "Ann Lee"),
        ("CHEIA\ncomedie într-un act", None),
    ],
)
def test_a_title_is_kept_apart_from_its_subtitle_and_author(tmp_path, front, author):
    book = booktts.read(typed_play(tmp_path, "Tom: Here.", front=f"{front}\n\n"))
    assert (book.title, book.author) == ("CHEIA", author)


def exchange_with(*lines, case=str, between="\n"):
    return between.join([*(f"{case(name)}: {text}" for name, text in EXCHANGE), *lines])


@pytest.mark.parametrize("between", ["\n", "\n\n"])
@pytest.mark.parametrize("case", [str, str.upper])
@pytest.mark.parametrize("typed", ["Night watchman", "night watchman", "night Watchman", "NIGHT watchman (low)"])
def test_a_name_of_several_words_in_any_case(saved, typed, case, between):
    lines = f"{case('Night Watchman')}: Who are you?", f"{case('Tobias')}: A friend.", f"{typed}: Pass, then."
    found = speeches(saved(exchange_with(*lines, case=case, between=between)))
    assert found[-2:] == [("Tobias", "A friend."), ("Night Watchman", "Pass, then.")]


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("Doamna Albu", "D-na Albu", True),
        ("Dl. Albu", "Domnul Albu", True),
        ("Mister Finch", "Mr Finch", True),
        ("Dr. Finch", "Doctor Finch", True),
        ("Mr. Finch", "Mrs. Finch", False),
        ("D-na Albu", "D-ra Albu", False),
    ],
)
@pytest.mark.parametrize("case", [str, str.upper])
def test_a_title_in_full_and_cut_short_is_one_role(saved, one, other, same, case):
    lines = f"{case(one)}: Who are you?", f"{case('Tobias')}: A friend.", f"{case(other)}: Pass, then."
    first, _, last = (role for role, _ in speeches(saved(exchange_with(*lines, case=case)))[-3:])
    assert (first, last) == (one, one if same else other)


@pytest.mark.parametrize("scene", ["", "Scene 1\n\n"])
@pytest.mark.parametrize(
    ("second", "author"),
    [
        ("A radio play by Ana Pop", "Ana Pop"),
        ("farsă în două acte de Ana Pop", "Ana Pop"),
        ("a comedy in one act", None),
        ("dramă în trei acte", None),
        ("Poveste de Crăciun", None),
    ],
)
def test_the_line_under_the_title(saved, second, author, scene):
    book = read_file(saved(f"The Ferry\n{second}\n\n{scene}{exchange_with()}"))
    assert (book.title, book.author) == ("The Ferry", author)
