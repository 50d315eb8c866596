import itertools
import json
import textwrap
from email.message import EmailMessage

import numpy as np
import pytest
from readers.book_files import PROSE, docx_members, epub, pdf, read, texts, titles, word_paragraph, zipped
from support import cli, decode

from booktts.readers import mail

MARKDOWN = """---
title: "The Ferry"
author:
  - Ana Pop
lang: en
---
# Dawn {#dawn}

It was *very*
[early](https://example.org).[^a] <!-- no -->

1. Tea
1. `Milk`

***

| Day | Lei |
|---|---|
| Monday | 12 |

Dusk
====

> ![A heron in reeds](heron.png)

[^a]: Five o'clock.
"""
TEI = """<?xml version="1.0"?><TEI xmlns="http://www.tei-c.org/ns/1.0" xml:lang="ro"><teiHeader><titleStmt>
<title>Bacul</title><author>Pop, Ana (1900-1980)</author></titleStmt></teiHeader><text>
<front><div type="contents"><p>Zori 1</p></div></front><body>
<div><head>I.</head><head>Zori</head><p>Bacul a ple<lb break="no"/>
cat<note>Spre sat.</note> <pb n="2"/><fw>BACUL 2</fw><choice><sic>ieir</sic><corr>ieri</corr></choice>.</p>
<milestone unit="subsection"/><lg><l>Apa trece,</l><l>malul stă.</l></lg></div>
<div><head>Amurg</head><p>S-a <hi>întors</hi>.</p></div></body></text></TEI>"""
SRT = (
    "1\n00:00:01,000 --> 00:00:02,000\n<i>Good\nmorning.</i>\n\n"
    "2\n00:00:04,500 --> 00:00:05,500\n{\\an8}- Tea &amp; milk?\n"
)
VTT = (
    "WEBVTT\n\nNOTE no\n\nfirst\n00:01.000 --> 00:02.000 line:0\n<c.red>Good</c> <00:01.500>morning.\n\nNOTE no\n\n"
    "second\n00:04.500 --> 00:05.500\n<v Ana>Tea &amp; milk?</v>\n"
)
REPLY = (
    "Yes, at six.\n\n"
    "On 3 May 2020, Dan Ilie\n<dan@example.org> wrote:\n> Is it today?\n\nBring tea.\n-- \nAna Pop\nThe Press\n"
)


def message(body=REPLY, subject="Bacul de mâine", **keywords):
    built = EmailMessage()
    built["From"], built["Subject"] = "Ana Pop <ana@example.org>", subject
    built.set_content(body, **keywords)
    return built


def word_document():
    def run(text, settings):
        return f"<w:r><w:rPr>{settings}</w:rPr><w:t>{text}</w:t></w:r>"

    listed = '<w:numPr><w:ilvl w:val="0"/><w:numId w:val="1"/></w:numPr>'
    box = f"<w:txbxContent>{word_paragraph('Boxed.')}</w:txbxContent>"
    cells = "".join(f"<w:tc>{word_paragraph(text)}</w:tc>" for text in ("Monday", "12"))
    body = [
        word_paragraph("The Ferry", style="Title"),
        word_paragraph("Dawn 1", style="TOC1"),
        word_paragraph("Dawn", style="Titlu1"),
        word_paragraph("I", settings='<w:framePr w:dropCap="drop"/>'),
        word_paragraph(
            "t was ",
            run("ear", "<w:i/>"),
            run("ly", "<w:i/>"),
            run(" hidden", "<w:vanish/>"),
            "<w:del><w:r><w:delText>cut</w:delText></w:r></w:del><w:ins><w:r><w:t>.</w:t></w:r></w:ins>",
            '<w:r><w:instrText>PAGE</w:instrText><w:footnoteReference w:id="2"/></w:r>',
            f"<w:r><mc:AlternateContent><mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>"
            "</mc:AlternateContent></w:r>",
        ),
        word_paragraph("Dusk", style="Mine"),
        word_paragraph("Tea", settings=listed),
        word_paragraph("Milk", settings=listed),
        f"<w:tbl><w:tr>{cells}</w:tr></w:tbl>",
    ]
    return docx_members(
        "".join(body),
        styles='<w:style w:styleId="Titlu1"><w:name w:val="heading 1"/>'
        '<w:pPr><w:outlineLvl w:val="0"/></w:pPr></w:style>'
        '<w:style w:styleId="Mine"><w:basedOn w:val="Titlu1"/></w:style>',
        numbering='<w:abstractNum w:abstractNumId="0">'
        '<w:lvl w:ilvl="0"><w:numFmt w:val="decimal"/></w:lvl></w:abstractNum>'
        '<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>',
        footnotes=f'<w:footnote w:id="2">{word_paragraph(" Five.")}</w:footnote>',
    )


def printed(outline):
    def leaf(number, *lines):
        return [(150, 570, 10, "THE FERRY"), *lines, (190, 30, 10, str(number))]

    pages = [
        leaf(
            1,
            (40, 520, 18, "Dawn"),
            (40, 490, 10, "The ferry left at dawn, and it was a most won-"),
            (40, 478, 10, "derful sight."),
            (118, 482, 6, "1"),
            (58, 466, 10, "Nobody on the quay was awake to see it, but"),
            (40, 80, 8, "1 Or so they say."),
        ),
        leaf(2, (40, 520, 10, "Martha, who counted the crates on the far side"), (40, 508, 10, "twice.")),
        leaf(3, (40, 520, 18, "Dusk"), (40, 490, 10, "It came back.")),
    ]
    return pdf(pages, outline)


def test_markdown(tmp_path):
    book = read(tmp_path, "a.md", MARKDOWN, notes="inline")
    assert (book.title, book.author, book.language, titles(book)) == ("The Ferry", "Ana Pop", "en", ["Dawn", "Dusk"])
    assert (
        "|".join(texts(book))
        == "Dawn|It was very early.|Five o'clock.|1. Tea|2. Milk|*|Day, Lei|Monday, 12|Dusk|A heron in reeds"
    )


@pytest.mark.parametrize("name", ["a.md", "a.txt"])
def test_markdown_with_no_break_spaces_after_its_markers(tmp_path, name):
    text = "#_Dawn\n\n-_Tea\n-_Milk\n\n>_1._Wait.\n\n#_Dusk\n\nIt was late.\n"
    book = read(tmp_path, name, text.replace("_", "\xa0"))
    assert (titles(book), texts(book)) == (
        ["Dawn", "Dusk"],
        ["Dawn", "Tea", "Milk", "1. Wait.", "Dusk", "It was late."],
    )


def test_docx(tmp_path):
    book = read(tmp_path, "a.docx", zipped(word_document()), notes="inline")
    assert (book.title, titles(book)) == ("The Ferry", ["Dawn", "Dusk"])
    assert "|".join(texts(book)) == "The Ferry|Dawn|It was early.|Five.|Boxed.|Dusk|1. Tea|2. Milk|Monday, 12"
    assert [span.text for span in book.chapters[0].blocks[2].spans if span.emphasis] == ["early"]


def test_tei(tmp_path):
    book = read(tmp_path, "a.xml", TEI, notes="inline")
    assert (book.title, book.author, book.language, titles(book)) == ("Bacul", "Ana Pop", "ro", ["I. Zori", "Amurg"])
    assert "|".join(texts(book)) == "I.|Zori|Bacul a plecat ieri.|Spre sat.|*|Apa trece,\nmalul stă.|Amurg|S-a întors."


@pytest.mark.parametrize(
    ("outline", "expected"), [([("Morning", 0), ("Dusk", 2)], ["Morning", "Dusk"]), ([], ["Dawn", "Dusk"])]
)
def test_pdf(tmp_path, outline, expected):
    book = read(tmp_path, "a.pdf", printed(outline), notes="inline")
    assert titles(book) == expected
    assert texts(book) == [
        "Dawn",
        "The ferry left at dawn, and it was a most wonderful sight.",
        "Or so they say.",
        "Nobody on the quay was awake to see it, but Martha, who counted the crates on the far side twice.",
        "Dusk",
        "It came back.",
    ]


@pytest.mark.parametrize("by_row", [False, True])
@pytest.mark.parametrize("count", [2, 3])
def test_pdf_columns_are_read_one_after_another(tmp_path, count, by_row):
    paragraphs = [
        " ".join([start, *(f"{start[0].lower()}{n} on" for n in range(45)), "end."]) for start in ("Go", "Be")
    ]
    width = 360 // count
    lines = [one for text in paragraphs for one in textwrap.wrap(text, width // 4 - 4, initial_indent="  ")]
    height = -(-len(lines) // count)
    placed = [
        (20 + width * (n // height) + 8 * line.startswith(" "), 500 - 8 * (n % height), 6.6, line.strip())
        for n, line in enumerate(lines)
    ]
    heading = "A heading that runs across the page"
    drawn = [(20, 540, 14, heading), *(sorted(placed, key=lambda line: -line[1]) if by_row else placed)]
    assert texts(read(tmp_path, "a.pdf", pdf([drawn]))) == [heading, *paragraphs]


def test_a_pdf_table_is_read_by_row(tmp_path):
    rows = [(f"Boat to pier {n}", f"Leaves at {n} sharp.") for n in range(8)]
    drawn = [(x, 500 - 12 * n, 10, cell) for n, row in enumerate(rows) for x, cell in zip((20, 220), row, strict=True)]
    assert texts(read(tmp_path, "a.pdf", pdf([drawn]))) == list(map(", ".join, rows))


@pytest.mark.parametrize(
    "built",
    [
        message(),
        message("Yes, at six.\n\nBring tea.\n\n-----Original Message-----\nFrom: Dan\n\nIs it today?", cte="base64"),
        message("Yes, at six.\n\nBring tea.\n\nSent from my phone", charset="utf-16"),
        message(
            '<p>Yes, at six.<blockquote type="cite">Is it?</blockquote><p>Bring tea.<div '
            'class="gmail_signature">Ana</div>',
            subtype="html",
        ),
    ],
)
def test_mail(tmp_path, built):
    book = read(tmp_path, "a.eml", built.as_bytes())
    assert (book.title, book.author) == ("Bacul de mâine", "Ana Pop")
    assert texts(book) == ["Bacul de mâine", "From Ana Pop.", "Yes, at six.", "Bring tea."]
    assert texts(mail.message(built.as_bytes(), "a.eml")) == ["Yes, at six.", "Bring tea."]


@pytest.mark.parametrize(("encoding", "line_end"), [("utf-16", "\r\n"), ("utf-8", "\r")])
def test_mail_saved_by_an_editor(tmp_path, encoding, line_end):
    content = message().as_string().replace("\n", line_end).encode(encoding)
    assert texts(read(tmp_path, "a.txt", content))[2:] == ["Yes, at six.", "Bring tea."]


def test_a_page_saved_as_one_file(tmp_path):
    saved = EmailMessage()
    saved["From"] = "<Saved by a browser>"
    saved.add_related(f"<html><nav>Home</nav><p>{PROSE}", subtype="html")
    saved.add_related(b"x", "image", "png")
    saved["MIME-Version"] = "1.0"
    assert texts(read(tmp_path, "a.mhtml", saved.as_bytes())) == [PROSE]


def test_mbox(tmp_path):
    second = message("One.\n\n>From here, two.", "Index")
    second.add_alternative("<p>One.</p><p>From here, two.</p>", subtype="html")
    second.add_attachment("Not read.", filename="fares.txt")
    content = b"".join(
        b"From ana@example.org Sun May  3 10:00:00 2020\n" + one.as_bytes() + b"\n" for one in (message(), second)
    )
    book = read(tmp_path, "Inbox", content)
    assert titles(book) == ["Bacul de mâine", "Index"]
    assert texts(book.chapters[1]) == ["Index", "From Ana Pop.", "One.", "From here, two."]
    assert "attachment fares.txt" in book.skipped


@pytest.mark.parametrize("content", [SRT, VTT])
def test_each_cue_begins_at_its_time(tmp_path, content):
    blocks = read(tmp_path, "a.srt", content).chapters[0].blocks
    starts = itertools.accumulate((block.length for block in blocks), initial=0)
    assert [(start, block.text) for start, block in zip(starts, blocks, strict=False) if block.text] == [
        (1.0, "Good morning."),
        (4.5, "Tea & milk?"),
    ]


def test_cues_are_heard_at_their_times_and_fit(tmp_path):
    cues = f"1\n00:00:01,000 --> 00:00:03,000\n{PROSE}\n\n2\n00:00:05,000 --> 00:00:06,000\nGood morning.\n"
    (tmp_path / "a.srt").write_text(cues)
    ran = cli("make", tmp_path / "a.srt", "-o", tmp_path / "a.wav", "--lang", "en", "--jobs", 1)
    assert ran.status == 0, ran.err
    samples, rate = decode(tmp_path / "a.wav")
    loud = np.flatnonzero(np.abs(samples) > 0.02) / rate
    first, second = loud[loud < 4.5], loud[loud >= 4.5]
    assert 1 <= first[0] < 1.2
    assert 2.5 < first[-1] <= 3.5
    assert 5 <= second[0] < 5.2


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.txt", epub({"a.xhtml": f"<p>{PROSE}</p>"})),
        ("a.epub", zipped(docx_members(word_paragraph(PROSE)))),
        ("a.txt", f"<!DOCTYPE html><html><p>{PROSE}"),
        ("a.pdf", f"<html><p>{PROSE}"),
        ("a.html", PROSE),
        ("a.txt", f"1\n00:00:00,000 --> 00:00:05,000\n{PROSE}"),
        ("a.html", f"<TEI><text><body><p>{PROSE}<note>No.</note></p></body></text></TEI>"),
    ],
    ids=range(7),
)
def test_the_content_tells_the_format(tmp_path, name, content):
    assert texts(read(tmp_path, name, content)) == [PROSE]


@pytest.mark.parametrize(
    "content", [PROSE.encode("utf-16"), epub({"a.xhtml": f"<p>{PROSE}</p>"})], ids=["text", "epub"]
)
def test_standard_input(content):
    ran = cli("script", "-", "--json", stdin=content)
    assert json.loads(ran.out)["chapters"][0]["lines"][0]["text"] == PROSE


@pytest.mark.parametrize(
    ("second", "author"),
    [("by Ana Pop", "Ana Pop"), ("A novel by Ana Pop", "Ana Pop"), ("Translated by Ana Pop", None)],
)
def test_a_word_file_with_no_metadata_is_named_by_its_first_lines(tmp_path, second, author):
    lines = "<w:r><w:rPr><w:b/></w:rPr><w:t>The Ferry</w:t></w:r>", second, "Chapter 1", PROSE, "Chapter 2", PROSE
    book = read(tmp_path, "draft.docx", zipped(docx_members("".join(map(word_paragraph, lines)))))
    assert (book.title == "The Ferry", book.author) == (bool(author), author)
