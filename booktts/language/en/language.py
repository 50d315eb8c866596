"""The steps that read English."""

import functools
import re

from booktts.language.characters import unaccented
from booktts.language.en import (
    abbreviations,
    amounts,
    capitals,
    dates,
    dialogue,
    dictionary,
    grammar,
    homographs,
    loan_phrases,
    numbers,
    old_money,
    phone_set,
    places,
    pronounce,
    references,
    scores_and_models,
    scripture,
    sounds,
)
from booktts.language.en.connected import connect
from booktts.language.lexer import Lexer, Token
from booktts.language.normalise import signs
from booktts.language.normalise.rules import Found, before, pairs
from booktts.language.phonetics import ipa, spelled_syllables
from booktts.language.table import Language

_SYMBOLS = pairs("""
    &=and; %=percent; ‰=per mille; +=plus; −=minus; ±=plus or minus; ×=times; ÷=divided by; ≠=is not equal to;
    ≈=is about; ≤=is at most; ≥=is at least; √=the square root of; ∞=infinity; °=degrees; @=at; §=section;
    №=number; ©=copyright; $=dollars; £=pounds; €=euros; ¥=yen; ¢=cents; →=to; π=pi; α=alpha; β=beta; γ=gamma;
    δ Δ=delta; λ=lambda; μ=mu; σ Σ=sigma; ω Ω=omega""") | {"=": "equals"}
_SIGNS = pairs("""
    -=minus; *=times; x=by; /=over; :=to; <=is less than; >=is greater than; ^=to the power of; ^2=squared;
    ^3=cubed; ~=about; #=number""")
_LETTERS = re.compile("[A-Za-zéèêëïñçáíóúý']+")  # other accents only mislead espeak-ng


def _spelling(word: str) -> str | None:
    spelled = word if _LETTERS.fullmatch(word) else unaccented(word)
    return spelled if _LETTERS.fullmatch(spelled) else None


def _between(found: Found) -> str:
    return "and" if "between" in before(found, 3) else "to"


def _choose(tokens: list[Token], british: bool) -> list[Token]:
    return dialogue.with_noises(homographs.choose(loan_phrases.choose(tokens, british), british))


def _readings(word: str, british: bool) -> list[tuple[str, str]]:
    known = [(one.label, one.sounds) for one in homographs.senses(word.lower(), british)]
    others = [("", pronounce.pronounce(word, british)), ("as it is spelled", dictionary.guess(word, british))]
    return [(label, f"/{ipa.written(said)}/") for label, said in known or others if said]


@functools.cache
def english(*, british: bool) -> Language:
    """With a British or an American accent."""
    return Language(
        lexer=Lexer(joiner="'", thousands=",", decimal=r"\."),
        rules=(
            scripture.reference,
            references.citation,
            places.zip_code,
            dates.in_figures,
            amounts.telephone,
            amounts.dotted,
            dates.day_first,
            dates.month_first,
            dates.time,
            dates.time_zone,
            dates.without_year,
            scores_and_models.models,
            old_money.coins,
            old_money.with_stroke,
            dates.decade,
            dates.span_of_names,
            dates.short_day,
            dates.day_or_word,
            dates.short_month,
            dates.quarter,
            dates.year_of_era,
            amounts.money_sign_first,
            amounts.money_sign_last,
            references.numbered,
            scores_and_models.lettered,
            amounts.stone,
            amounts.ordinal,
            amounts.measure,
            amounts.inches,
            amounts.primes,
            amounts.inch_marks,
            amounts.scaled,
            dates.years,
            amounts.fraction,
            dates.year,
            scores_and_models.score,
            scores_and_models.average_or_calibre,
            scores_and_models.label,
            amounts.spaced,
            amounts.number,
            signs.rule_for(_SIGNS, _between),
            dialogue.stammer,
            dialogue.elision,
            dialogue.drawn_out,
            dialogue.dropped_h,
            references.section,
            references.following_pages,
            references.credited,
            places.state,
            places.road,
            places.side_of_town,
            abbreviations.and_so_on,
            abbreviations.saint_or_street,
            abbreviations.listed,
            abbreviations.compass_point,
            abbreviations.dotted,
            abbreviations.versus,
            amounts.unit_alone,
            capitals.numeral,
            abbreviations.initial,
            capitals.letter_a,
            capitals.in_capitals,
            capitals.partly_in_capitals,
        ),
        symbols=_SYMBOLS,
        spelling=_spelling,
        spell_out=lambda letters: sounds.spell_out(letters, british),
        cardinal=numbers.cardinal,
        ordinal=numbers.ordinal,
        digits=numbers.digits,
        date=dates.date,
        address_marks=pairs(".=dot; /=slash; -=dash; _=underscore; :=colon; ?=question mark; #=hash; ~=tilde"),
        openers=grammar.OPENERS,
        asks=grammar.asks,
        alternatives=frozenset({"or"}),
        is_vague=grammar.is_vague,
        clause_words=grammar.CLAUSE_WORDS,
        word_classes=homographs.word_classes,
        choose=lambda tokens, *_: _choose(tokens, british),
        pronounce=lambda word: pronounce.pronounce(word, british),
        from_ipa=lambda written: phone_set.from_ipa(written, british),
        connect=lambda words, tone: connect(words, british),
        endings=re.compile(r"'[sS]\b"),
        with_ending=lambda said, ending: pronounce.with_ending(said, "s", british),
        with_stress=lambda word, place: pronounce.restressed(word, pronounce.pronounce(word, british), place),
        from_respelling=lambda parts: sounds.from_respelling(parts, british),
        is_known=dictionary.is_word,
        doubt=lambda word, is_name: pronounce.doubt(word, is_name, british),
        readings=lambda word: _readings(word, british),
        respelling=sounds.respelling,
        syllables=spelled_syllables.syllables,
        stressed=spelled_syllables.stressed,
    )
