"""Where syllables begin: by pronunciation, and in writing at the seam of a prefix or a compound."""

import re
from itertools import pairwise

from booktts.language.ro.marks import GLIDES, NUCLEI, unmarked
from booktts.language.ro.rewrite import entries

_NUCLEUS = re.compile(f"[{NUCLEI}]")
_SOUND = re.compile("[cg]h|.")
_INSEPARABLE = re.compile("[bcdfghptv][lr]")
# Three or more consonants part after the first (mon-stru), but these after the second (sculp-tor).
_AFTER_SECOND = entries("""ptz lpt mpt mpț ncș nct ncț ncn ndv rct rtf stm stn stf
    stp stc stb std stv ltc ltf ltm rtm rtb rtc ngv ngp""")

# The morphological exceptions, as regular expressions with + at the seam.
# Those with ^ hold after ne-, re- and auto- too.
_SEAMS = """
    // a prefix or a first element before a vowel or a liquid
    ^dez+(?!ast|ert|ol|ir|id)[aăâeiou]  ^diz+[ae][nrg]  ^ex+(â|acerb)  ^an+(aero|alfa|organ|alge|hidr)
    ^sub+(?!i[etț]|er|lim|ret)[aăâeioulr]  ^in+(a[bcdlmnptv]|e[cdfglpsvx]|o[bfpsx]|u[mtz]|imag|intel)
    ^ân+(a[cdimprsv]|ă[bcms]|o[dt]ă)  ^(inter|super|hiper)+(a[cglmrst]|u[mr]|oc|e[lmx]|ind)
    ^tran[sz]+(?!il|[ie]?$|[aăeiu].?$|it|ist|iți|cri|cen|pir)  ^post+([^aăâeiour]|oper|univ|ind|rev|rom)
    ^alt+(und|[cf])  ^port+(av|alt|arm|[^aăâeiour])  ^abs+(tr|[cț])  ^(nord|sud)+(est|vest|am|af)
    ^(drept|tri)+unghi  ^(bine|rău)+(cr|st)  ^(scurt|lung|watt|volt)+(me|circ|or|amp)
    // a prefix before a cluster that can begin a word
    ^ne+([sșz][^aăâeiou]|ps|pn|gn)  ^(pre|re)+(s[ct][hr]|sta[bnu]|spir|stitu|scu|spăl|stil|șl)
    ^de+(sta[bl]|structur)  ^pro+scri
    ^(auto|anti|contra|supra|semi|ultra|infra|intra|extra|arhi|pseudo)+([sșz][^aăâeiou]|psih)
    ^(micro|macro|tele|foto|electro|termo|hidro|aero|radio|neuro|bio|geo|meta|para|poli|mono)+(s(tr|tab|taț|pa|co)|psih)
    // Greek and Latin roots, and the teens
    [eio]+scop  [^m][io]+sfer  o+spec  o+sperm  o+stat[^e]  [aio]+gno[smzr]  o+pter  o+scler  [io]+sprezece  trans+mi
"""


def _compiled(seam: str) -> str:
    before, after = seam.split("+")
    return f"{before.replace('^', '^(?:ne|re|auto|nere)??', 1) if before[0] == '^' else before}(?={after})"


_SEAM = re.compile("|".join(map(_compiled, entries(_SEAMS))))


def spoken_starts(marked: str) -> list[int]:
    """The place of each syllable's first letter."""
    nuclei = [found.start() for found in _NUCLEUS.finditer(marked)]
    return [0, *(before + 1 + _coda(marked[before + 1 : after]) for before, after in pairwise(nuclei))]


def written_starts(marked: str) -> list[int]:
    """The same, except for the seams: dez-ar-mat is said de-zar-mat."""
    plain = unmarked(marked)
    seams = {found.end() for found in _SEAM.finditer(plain)}
    if plain.startswith("nemai"):
        seams |= {5, *(5 + found.end() for found in _SEAM.finditer(plain[5:]))}
    starts = spoken_starts(marked)
    nuclei = [found.start() for found in _NUCLEUS.finditer(marked)]
    for syllable, (before, after) in enumerate(pairwise(nuclei), 1):
        starts[syllable] = next((at for at in range(before + 1, after + 1) if at in seams), starts[syllable])
    return starts


def _coda(between: str) -> int:
    """How many of the letters between two vowels close the first syllable."""
    cluster = between.rstrip(GLIDES)
    if not cluster:
        return max(0, len(between) - 1)
    glides = max(map(cluster.rfind, GLIDES)) + 1
    sounds = _SOUND.findall(cluster[glides:])
    if len(sounds) == 1 or _INSEPARABLE.fullmatch("".join(sounds)):
        return glides
    return glides + len("".join(sounds[: 2 if "".join(sounds[:3]) in _AFTER_SECOND else 1]))
