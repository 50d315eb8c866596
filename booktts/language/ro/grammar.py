"""The little grammar that reading Romanian aloud needs."""

from collections.abc import Sequence

from booktts.language.characters import unaccented
from booktts.language.normalise.rules import words
from booktts.language.ro import tagger
from booktts.language.ro.pronounce import FUNCTION_WORDS
from booktts.language.utterance import Tone, Word

_QUESTION_WORDS = words("ce cine cui care carui carei caror unde cand cum cat cata cati cate cator catelea incotro")
_LEAD_INS = words("""si dar da iar ei apoi atunci oare insa deci pai de pe cu la in din pentru pana spre despre
    dupa prin a al ai ale""")
OPENERS = FUNCTION_WORDS | words("""apoi atunci acum după astfel totuși acest această acesta aceasta el ea ei ele eu noi
    tu voi nu da este era sunt toate toți cine unde când cum ce aici acolo așa deci mai azi ieri mâine""")
CLAUSE_WORDS = {
    **dict.fromkeys(words("la în cu pe din prin spre despre după fără pentru peste până printre să"), 1),
    **dict.fromkeys(words("și sau ori nici ca decât ce cum"), 2),
    **dict.fromkeys(words("dar iar însă ci că căci care când unde dacă deși fiindcă deoarece încât întrucât"), 3),
    **dict.fromkeys(words("de un o al a lui cel cea mai se nu"), -1),
}

# Function words that are also full ones: am plecat, but am o carte; dar n-a venit, but un dar.
_ALSO_FULL = words("am ai au ați vor dar ori fi lui")
_VAGUE = words("așa ceva cam altceva două doi trei patru cinci")


def is_vague(phrase: Sequence[str], at: int) -> bool:
    """Whether "sau" or "ori" offers no choice, as in "o zi sau două" and "de câte ori"."""
    counts_times = phrase[at] == "ori" and (phrase[at - 1] == "de" or "de" in phrase[max(0, at - 3) : at - 1])
    return counts_times or phrase[at + 1] in _VAGUE


def _question_word(phrase: Sequence[str]) -> int | None:
    for at, word in enumerate(phrase[:5]):
        bare = unaccented(word).lower()
        if bare.partition("-")[0] in _QUESTION_WORDS:
            return at
        if bare not in _LEAD_INS:
            break
    return None


def asks(phrase: Sequence[str]) -> Tone | None:
    """The kind of question that a phrase starts."""
    return None if _question_word(phrase) is None else "wh-question"


def _may_be_full(texts: Sequence[str], at: int) -> bool:
    """False for most, which spares them the tagger: "dar" that opens, "lui" before a word, "am" before a participle."""
    if at == len(texts) - 1:
        return True
    return not (
        texts[at] == "lui" or (texts[at] == "dar" and at == 0) or texts[at + 1].endswith(("at", "it", "ut", "s", "st"))
    )


def connect(phrase: Sequence[Word], tone: Tone) -> tuple[Word, ...]:
    """Function words lose their accent, except for the word that asks, and the last of a phrase that has no others."""
    texts = [word.text.lower() for word in phrase]
    weak = [text in FUNCTION_WORDS for text in texts]
    if any(_may_be_full(texts, at) for at, text in enumerate(texts) if text in _ALSO_FULL):
        for at, tag in enumerate(tagger.classes([word.text for word in phrase])):
            if texts[at] in _ALSO_FULL and (tag.startswith(("NOUN", "VERB")) or at == len(texts) - 1):
                weak[at] = False
    connected = [
        word._replace(function=True) if is_weak and not (word.chosen or word.emphasis) else word
        for word, is_weak in zip(phrase, weak, strict=True)
    ]
    asking = _question_word([word.text for word in phrase]) if tone in ("wh-question", "exclamation") else None
    if asking is not None:
        connected[asking] = phrase[asking]
    if all(word.function for word in connected):
        connected[-1] = phrase[-1]
    return tuple(connected)
