"""English words with two pronunciations, told apart by their neighbours."""

import functools
import re

from booktts.language.en.grammar import is_name
from booktts.language.en.sounds import from_ipa
from booktts.language.lexer import Token

# Patterns see a few words on either side, in small letters, with "_" for the word and "," for any mark or edge.
# A name just before the word is seen as "he", and a sentence with a verb in the past ends in _IN_THE_PAST.
_IN_THE_PAST = "<past>"
_ADVERB = r"(?:(?:not|never|ever|just|also|already|always|often|once|still|all|then|first|even|now|better|rather"
_ADVERB += r"|scarce|\w+ly) ){0,2}"
_MODAL = r"(?:to|will|would|shall|should|can|cannot|could|may|might|must|do|does|did|let's|please|\w+'ll"
_MODAL += "|(?:wo|ca|do|does|did|could|would|should|must|sha)n't)"
_PRONOUN = "(?:i|you|we|they|he|she|it|one|who)"
_OBJECT = "(?:me|him|her|us|them|it|you|the|a|an|my|his|our|their|your|its|this|these|those|\\w+sel(?:f|ves))"
_DETERMINER = r"(?:a|an|the|my|his|her|our|their|your|its|every|each|no|another|any|some|whose|\w+'s)"
_PREPOSITION = "(?:of|in|on|at|for|with|by|from|without|into|under|as|like)"
_HAVE_OR_BE = r"(?:have|has|had|having|\w+'ve|ha(?:ve|s|d)n't|be|been|being|is|are|was|were|(?:is|was|were|are)n't)"
_ASKED = f"{_MODAL} (?:{_PRONOUN} )?{_ADVERB}_"
_VERB = (
    f"(?:{_ASKED}|(?:i|we|they|you|who) {_ADVERB}_|(?:let|make|made|help) {_OBJECT} _"
    f"|(?:,|and|or|then|now) _ {_OBJECT})"
)
_VERB_S = f"(?:he|she|it|who|which|that|one|nobody|everyone|still|man|here|there) {_ADVERB}_"
_NOUN = rf"(?:{_DETERMINER}|{_PREPOSITION}) _"
_PAST = re.compile(
    r"\w{2,}[^e ]ed|was|were|had|sat|took|went|stood|came|said|saw|got|found|broke|drew|gave|spoke"
    "|yesterday|ago|last|once"
)
_RIPPED = "_ (?:up|down|off|apart|open|out|away|through|into|at)|wear and _"
_SHIP = "(?:ship|boat|vessel|port|starboard|larboard|weather|lee|stern|deck|ship's|boat's|vessel's|whale)"
_METAL = "(?:tin|iron|copper|zinc|gold|silver|mercury|metal)"
_BOWING = "(?:low|deep|slight|polite|stiff|courteous|graceful|profound|little|formal|respectful|final|sweeping)"

# word: its usual sound, then others with where they hold; the first that fits counts
_TABLE: dict[str, tuple[str, ...]] = {
    "read": (
        "ɹiːd",
        "ɹɛd", rf"{_HAVE_OR_BE} (?:{_PRONOUN} )?(?:so )?{_ADVERB}_|(?:well|widely|much|\w+'d|(?:he|she|it)'s) _",
        "ɹiːd", rf"{_ASKED}|^(?:, )+(?:(?:and|but|now|then) )?_|(?:an?|good|great|go|\w+ing(?= _ ,)) _"
                rf"|{_MODAL} \w+ (?:and|or) _|(?:let|letting|make|made|help|hear|heard) \w+ {_ADVERB}_",
        "ɹɛd", rf"(?:he|she|it|which) {_ADVERB}_|_ by",
        "ɹiːd", rf"(?:you|often|usually|nowadays|{_MODAL} .* (?:and|or)) _|_ (?:\w+ ){{0,3}}(?:every|daily|nowadays)",
        "ɹɛd", rf"(?:i|we) {_ADVERB}_|{_IN_THE_PAST}",
        "ɹiːd", r"(?:,|they|and|or|people|always|never|now|\w+s) _",
        "ɹɛd", "_",
    ),
    "lead": (
        "liːd",
        "lɛd", "_ (?:pipes?|pencils?|poisoning|paint|bullets?|weights?|shot|balls?|mines?|ore|soldiers?|roof|acid"
               "|levels?|exposure|coffin|foil|lined?|colou?red|content|weighs|is (?:a|an|heavy|toxic|soft|poisonous))",
        "liːd", _VERB,
        "lɛd", "(?:of|like|as|with|molten|melted|white|red|black|solid|pencil|pig|contains?|contained|into) _"
               "(?= (?!singer|role|actor))|(?:cast|heave|hove|swung) the _|, _ (?:is|was)"
               f"|{_METAL} .*_|_ .*{_METAL}",
    ),
    "live": (
        "lɪv",
        "lɪv", _VERB,
        "laɪv", f"{_NOUN}|(?:thy|is|are|was|were|go|goes|went|going|real|aired|shown) _"
                r"|(?:broadcast|stream|perform|watch|record|play)\w* (?:it )?_|_ (?:music|broadcast|shows?|concerts?"
                "|wires?|audience|performances?|animals?|coverage|television|bait|oaks?|coals?|ammunition|events?)",
    ),
    "lives": (
        "laɪvz",
        "lɪvz", _VERB_S,
        "laɪvz", rf"(?:{_DETERMINER}|{_PREPOSITION}|own|many|two|nine|different|other|human|whole|daily"
                 r"|\w+ed|saves?|lost|cost) _",
        "lɪvz", "_ (?:in|at|on|with|near|here|there|alone|by|next|a|an|for)",
    ),
    "wind": (
        "wɪnd",
        "wɪnd", _NOUN,
        "waɪnd", f"{_VERB}|_ (?:up|down|around|round|through|its|their|(?:the|my|his|your) (?:clock|watch))",
    ),
    "winds": ("wɪndz", "waɪndz", f"{_VERB_S}|_ (?:up|its|his|her)|(?:road|path|river|trail|lane|stream|track) _"),
    "wound": (
        "wuːnd",
        "waʊnd", "_ up",
        "wuːnd", f"{_NOUN}|{_ASKED}",
        "waʊnd", f"(?:{_PRONOUN}|{_HAVE_OR_BE}|and|which|road|path|river|tightly) {_ADVERB}_"
                 "|_ (?:round|around|its|their|through|down|about)",
    ),
    "close": (
        "kloʊs",
        "kloʊs", "_ (?:to|by|behind|beside|together|enough|friends?|upon|at hand)|(?:too|so|how|very|as) _",
        "kloʊz", rf"{_VERB}|(?:the|a|its) _ (?:of|,)|_ (?:{_OBJECT}|down|at \w+)"
                 "|(?:doors?|eyes|shops|stores|open and) _",
    ),
    "tear": (
        "tɪɹ",
        "tɛɹ", rf"{_VERB}|wear and _|_ (?:up|off|apart|open|out)"
               r"|_ in (?:the|his|her|my|your|its|their) (?!\w* ?eye)\w+",
        "tɪɹ", _NOUN,
        "tɛɹ", _RIPPED,
    ),
    "tears": ("tɪɹz", "tɛɹz", "(?:he|she|it|who) _|_ (?:up|apart|open|off|it|them|me|him|himself|herself)"),
    "tearing": ("ˈtɛɹɪŋ",),
    "bow": (
        "boʊ",
        "boʊ", r"_ (?:ties?|and arrows?|string|window|legged)|(?:arrows?|violin|ribbon|fiddle|archer|hair|tied?) .*_"
               "|_ .*(?:arrows?|violin|ribbon|fiddle|hair)",
        "baʊ", rf"{_VERB}|_ (?:down|to|before|low|out|their|your)|{_BOWING} _|{_SHIP} .*_|_ .*{_SHIP}"
               r"|(?:take|takes|took|taking|made|make|makes|making|with|gave|returned) (?:\w+ )?(?:a|his|her|my) _"
               "|(?:in|at|against|across|over|off|towards?) (?:the|her|our) _",
    ),
    "bows": ("baʊz", "boʊz", "(?:arrows?|ribbons?|violins?|archers?|hair) .*_|_ .*(?:arrows?|ribbons?|violins?|hair)"),
    "bowed": ("baʊd",),
    "bowing": ("ˈbaʊɪŋ",),
    "row": ("ɹoʊ", "ɹaʊ", "(?:had|have|having|made|make|up) a _ (?!of)\\w*|(?:terrible|awful|blazing|furious) _"),
    "sow": ("soʊ", "saʊ", "(?:a|the|old|fat) _"),
    "dove": ("dʌv", "doʊv", "(?:i|he|she|we|they|and) _|_ (?:into|under|down)"),
    "bass": ("beɪs", "bæs", "(?:sea|striped|caught|catch|fish\\w*|lake) .*_|_ fishing"),
    "minute": (
        "ˈmɪnɪt",
        "maɪˈnuːt", r"(?:most|so|more|too) _|_ (?:details?|particles?|amounts?|examination|quantit\w+|traces?)",
    ),
    "use": ("juːz", "juːs", rf"(?:{_DETERMINER}|{_PREPOSITION}|make|made|making|what|much|little|good|own) _|_ of"),
    "used": (
        "juːzd",
        "juːzd", r"(?:be|been|being|is|are) _ to (?!it|the|this|that|him|her|them|\w+ing)\w+",
        "juːst", "_ to",
    ),
    "house": ("haʊs", "haʊz", f"{_MODAL} _ {_OBJECT}"),
    "excuse": ("ɪkˈskjuːs", "ɪkˈskjuːz", f"{_VERB}|_ (?:me|us|him|my)"),
    "abuse": ("əˈbjuːs", "əˈbjuːz", _VERB),
    "refuse": ("ɹɪˈfjuːz", "ˈɹɛfjuːs", "(?:the|of|with) _"),
    "content": ("kənˈtɛnt", "ˈkɑːntɛnt", r"(?:the|its|their|of|this|digital|online|web|new|\w+al) _"),
    "produce": ("pɹəˈduːs", "ˈpɹoʊduːs", "(?:the|of|fresh|farm|local|their|its) _"),
}  # fmt: skip
# noun or adjective, verb
_STRESS_PAIRS = """
    record ˈɹɛkɚd ɹɪˈkɔːɹd; present ˈpɹɛzənt pɹɪˈzɛnt; object ˈɑːbdʒɛkt əbˈdʒɛkt; subject ˈsʌbdʒɪkt səbˈdʒɛkt;
    desert ˈdɛzɚt dɪˈzɜːt; conduct ˈkɑːndʌkt kənˈdʌkt; project ˈpɹɑːdʒɛkt pɹəˈdʒɛkt; permit ˈpɜːmɪt pɚˈmɪt;
    progress ˈpɹɑːɡɹɛs pɹəˈɡɹɛs; rebel ˈɹɛbəl ɹɪˈbɛl; suspect ˈsʌspɛkt səˈspɛkt; contract ˈkɑːntɹækt kənˈtɹækt;
    convict ˈkɑːnvɪkt kənˈvɪkt; protest ˈpɹoʊtɛst pɹəˈtɛst; increase ˈɪnkɹiːs ɪnˈkɹiːs; insult ˈɪnsʌlt ɪnˈsʌlt;
    conflict ˈkɑːnflɪkt kənˈflɪkt; contest ˈkɑːntɛst kənˈtɛst; convert ˈkɑːnvɜːt kənˈvɜːt; import ˈɪmpɔːɹt ɪmˈpɔːɹt;
    separate ˈsɛpɚət ˈsɛpɚˌeɪt; estimate ˈɛstɪmət ˈɛstɪˌmeɪt; graduate ˈɡɹædʒuːət ˈɡɹædʒuːˌeɪt"""
for _word, _noun, _verb in map(str.split, _STRESS_PAIRS.split(";")):
    _TABLE[_word] = (_noun, _verb, f"{_VERB}|_ (?:me|him|us|them|\\w+sel(?:f|ves))")
_SPELLINGS = frozenset(form for word in _TABLE for form in (word, word.title()))
_REACH = 5


def choose(tokens: list[Token]) -> list[Token]:
    return [
        _chosen(tokens, at) if token.text in _SPELLINGS and token.sounds is None else token
        for at, token in enumerate(tokens)
    ]


def _chosen(tokens: list[Token], at: int) -> Token:
    token = tokens[at]
    near = [
        "," if one.kind == "separator" else one.text.lower() for one in tokens[max(0, at - _REACH) : at + _REACH + 1]
    ]
    near[min(at, _REACH)] = "_"
    if at and token.text.islower() and _is_person(tokens[at - 1].text, opens=at == 1):
        near[min(at, _REACH) - 1] = "he"
    past = token.text.lower() == "read" and any(_PAST.fullmatch(one.text.lower()) for one in tokens)
    context = " ".join([","] * (at < _REACH) + near + [","] + [_IN_THE_PAST] * past)
    usual, *others = _TABLE[token.text.lower()]
    fitting = (said for said, where in zip(others[::2], others[1::2], strict=True) if _pattern(where).search(context))
    return token._replace(sounds=_sounds(next(fitting, usual)))


def _is_person(word: str, *, opens: bool) -> bool:
    """The first word of a sentence has a capital anyway, and "French" or "Anna's" is no subject."""
    return not opens and word.istitle() and is_name(word) and not word.endswith(("an", "ch", "ish", "ese", "'s"))


_sounds = functools.cache(from_ipa)


@functools.cache
def _pattern(where: str) -> re.Pattern[str]:
    return re.compile(f"(?<![^ ])(?:{where})(?![^ ])")
