import random

from job_support import as_json

from booktts.core.document import Block, Book, Chapter, Span
from booktts.project.anchors import Anchor, BookIndex, Place
from booktts.project.sentence_ids import likely_clues, named_sentences

BOOK = """Chapter 1

The ferry left at 6.30. Nobody saw it go.

"Yes."

Mr. Vane slept on.

"Yes."

Chapter 2

"Is it you?" said Martha. Nobody saw it go.
"""


def sentences(folder, text, *options):
    (folder / "a.txt").write_text(text, "utf-8")
    lines = [line for one in as_json("script", folder / "a.txt", *options)["chapters"] for line in one["lines"]]
    found = [(one["id"], line["text"][one["start"] : one["end"]]) for line in lines for one in line["sentences"]]
    assert len(dict(found)) == len(found)
    return found


def test_each_line_has_its_sentences(tmp_path):
    texts = [text for _, text in sentences(tmp_path, BOOK)]
    assert texts[1:5] == ["The ferry left at 6.30.", "Nobody saw it go.", '"Yes."', "Mr. Vane slept on."]


def test_ids_survive_edits_elsewhere_even_among_twins(tmp_path):
    before = sentences(tmp_path, BOOK)
    edited = 'Prologue\n\nIt was winter. Nobody saw it go.\n\n"Yes."\n\n' + BOOK.replace('"Is', "“Is").replace(
        '?"', "?”"
    )
    assert [name for name, _ in sentences(tmp_path, edited)][4:] == [name for name, _ in before]
    changed = dict(sentences(tmp_path, BOOK.replace("Chapter 2", "Chapter 2: Dawn")))
    assert [text for name, text in before if name not in changed] == ["Chapter 2"]


def test_casting_changes_no_id(tmp_path):
    plain, cast = dict(sentences(tmp_path, BOOK)), dict(sentences(tmp_path, BOOK, "--cast", "auto"))
    (name,) = (name for name, text in plain.items() if "Martha" in text)
    assert set(cast) == {*plain, f"{name}.2"}
    assert (cast[name], cast[f"{name}.2"]) == ('"Is it you?"', "said Martha.")


def test_an_id_finds_its_sentence_and_what_only_looks_like_one_finds_none():
    chance = random.Random(0)
    said = ["Yes.", "Mr. Ash left.", "Ash left.", "“Go!” she said.", "Go!", "A. B. C. D. E. Bay came.", "Well… no."]
    texts = [" ".join(chance.choices([*said, f"It was day {day}."], k=chance.randint(1, 4))) for day in range(60)]
    book = Book("Book", (Chapter("One", tuple(Block("text", (Span(text),)) for text in texts)),))
    (named,), index = named_sentences(book, "en"), BookIndex(book, "en")
    places = {one.id: Place(block, at) for block, own in enumerate(named) for at, one in enumerate(own)}
    likely = likely_clues(texts).keys()
    assert likely & places.keys() and likely - places.keys() and places.keys() - likely
    assert {name: index.find(Anchor(id=name)) for name in likely | places.keys()} == dict.fromkeys(likely) | places
