"""Where a chapter is cut into tasks."""

import random

from booktts.core.document import Block, Book, Chapter, Span
from booktts.core.reporter import Reporter
from booktts.output.profiles import PROFILES
from booktts.project.direct import direct
from booktts.project.settings import Settings
from booktts.render.plan import TASK_CHARACTERS, Finish, plan_chapter


def tasks_of(texts):
    blocks = tuple(Block("text", (Span(text),)) for text in texts)
    directed = direct(Book("Book", (Chapter("One", blocks),), language="en"), Settings(), Reporter())
    return plan_chapter(1, directed.book.chapters[0], directed, Finish(PROFILES["audiobook"], "mp3")).tasks


def test_a_sentence_added_to_a_very_long_chapter_changes_few_of_its_tasks():
    chance = random.Random(0)
    texts = [f"Day {day}. " + "It rained. " * chance.randint(1, 80) for day in range(600)]
    before = tasks_of(texts)
    assert [block.text for task in before for block in task.blocks] == texts
    assert len(before) > 100 and max(task.characters for task in before) <= TASK_CHARACTERS + 1
    known, new = {task.key for task in before}, []
    for at in range(5, 600, 60):
        after = tasks_of([*texts[:at], texts[at] + "And then, at last, it was dry for a while. " * 2, *texts[at + 1 :]])
        new.append(sum(task.key not in known for task in after))
    assert min(new) == 1 and sum(new) <= 2 * len(new)
