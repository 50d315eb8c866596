"""The text that a voice is measured against and that its script is chosen from."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from tqdm import tqdm

from booktts.document import Span
from booktts.errors import BookTTSError
from booktts.jobs.jobfile.folders import job_file
from booktts.language import codes
from booktts.language.frontend import FrontEnd
from booktts.voicebank import prompts
from booktts.voicebank.coverage import Sentence

_GENERATED = 4000


def from_files(paths: Sequence[Path], language: str) -> list[Sentence]:
    from booktts.jobs.script import read

    books = (read(path, lang=language) for path in paths)
    texts = [block.text for book in books for chapter in book.chapters for block in chapter.blocks]
    found = list(_sentences(texts, language))
    if not found:
        raise BookTTSError(f"There are no words in {', '.join(map(str, paths))}. Give a book or a text file.")
    return found


def from_template(template: str, language: str) -> list[Sentence]:
    """What a weather template can say. "weather" is the built-in one."""
    from booktts.jobs.weather.phrases import sayable

    return list(_sentences(sayable(None if template == "weather" else job_file(Path(template)), language), language))


def our_own(language: str) -> list[Sentence]:
    """Empty for a language that booktts has no sentences in."""
    code = codes.primary(language)
    if not prompts.has_sentences(code):
        return []
    return list(_sentences(prompts.written_sentences(code) + prompts.generated_sentences(code, _GENERATED), language))


def _sentences(texts: Sequence[str], language: str) -> Iterator[Sentence]:
    reader = FrontEnd(language)
    for text in tqdm(texts, "Reading", leave=False, unit=" paragraphs", disable=None):
        for utterance in reader.utterances([Span(text)]):
            yield Sentence(" ".join(text[utterance.start : utterance.end].split()), utterance)
