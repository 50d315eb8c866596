"""The conventional words of printed plays, in English and Romanian."""

import re

_ORDINAL = r"first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth|last"
_NUMBER = (
    rf"(?:[IVXL]+|\d+|one|two|three|four|five|six|seven|eight|nine|ten|(?:the\s+)?(?:{_ORDINAL})|[îi]nt[âîa]i\w*"
    r"|unic\w?|ultim\w*|unu|doi|trei|patru|cinci|al?\s+[\w-]+(?:lea|a)|prim\w+|secund\w+|terti\w+|quart\w+|quint\w+)"
)
_END = r"(?=\s*$|\s*[.:,;—–(\[-]|\s*\n|\s+(?-i:[A-Z]))"
_FLAGS = re.IGNORECASE
ACT = re.compile(
    rf"(?-i:(?=[A-Z]))(?:(?:act|actul|actus|acte|akt)\.?\s+{_NUMBER}\b{_END}|(?:the\s+)?(?:{_ORDINAL})\s+act\b{_END}"
    r"|(?:the\s+)?(?:prologue|epilogue|induction|prolog|epilog)\.?\s*$)",
    _FLAGS,
)
SCENE = re.compile(
    rf"(?-i:(?=[A-Z]))(?:(?:scene|scena|scaena|scène|tabloul)\s+{_NUMBER}\b{_END}|(?:{_ORDINAL})\s+scene\b{_END}"
    r"|scene\.?\s*$)",
    _FLAGS,
)
CAST = re.compile(
    r"(?:the\s+|list\s+of\s+(?:the\s+)?)?(?:dramatis\s+person\w+|persons|characters|cast|people|persoane(?:le)?"
    r"|personaje(?:le)?|personagii(?:le)?|distribu[țţt]i[ae])"
    r"(?:\s+(?:represented|(?:of|in)\s+(?:the\s+)?\w+(?:\s+of\s+appearance)?|list|piesei))?\s*[.:]?\s*(?:\n|$)",
    _FLAGS,
)
PROLOGUE = re.compile(r"(?:the\s+)?(prologue|epilogue|prolog|epilog)[.:]?[ \t]*(?=\n|$)", _FLAGS)
# What an edition prints after the play.
AFTERWORD = re.compile(
    r"(?:(?:the |an? )?(?:author|translator|editor|transcriber|publisher)['’]?s? )?(?:afterword|postscript"
    r"|appendix|notes?"
    r"|glossary|commentary|acknowledge?ments|about the \w+|postfa[țţt][ăa]|not[ăa]"
    r"|anex[ăa])(?:\b[^\n.!?]{0,50})?[.:]?$",
    _FLAGS,
)
CLOSE = re.compile(r"\W*(?:(?:the )?(?:end|curtain(?: falls)?)|finis|cortina(?: cade)?|sf[âî]r[șş]it)\W*$", _FLAGS)
# How a direction with no brackets begins.
ENTRANCE = re.compile(
    r"(?:(?:Re-?)?[Ee]nter|ENTER|Exit|EXIT|Exeunt|EXEUNT|Manet|Manent|Flourish|Alarums?|Sennet)\b(?![,!?])"
    r"|(?:SCENE|Scene|SETTING|Setting|TIME|PLACE|AT RISE|At rise|DECOR|Decor)\s*[.:—–-]"
    r"|(?i:(?:the\s+)?(?:curtain(?:\s+falls)?|end|end\s+of\s.{1,30}|act\s+drop|tableau|blackout|finis|(?:a\s+)?pause"
    r"|silence|cortina(?:\s+cade)?|sf[âî]r[șş]it(?:ul\s.{1,30})?|pauz[ăa]))\.?$"
    r"|(?:Aceia[șş]i|Acelea[șş]i|Cei de (?:mai )?sus)\b"
)
STAGE_BUSINESS = re.compile(
    r"\b(?:enters?|exits?|(?:goes|go|comes?) (?:out|in|off)|curtain|pause|(?:is|are) heard|stage|sits|rises"
    r"|intră|iese|ies|cortina|se aude|pauză)\b",
    _FLAGS,
)
THIRD_PERSON = re.compile(
    r"(?:^|\. )(?:He|She|The \w+(?: \w+)?|An? \w+(?: \w+)?) (?!was|has|is)[a-z]+s\b"
    r"|^They (?!were)[a-z]+(?<!ed)\b"
)
# Found in what people say to each other, and seldom in a direction or a manual.
PERSONAL = re.compile(
    r"[?!]|\b(?:I|me|my|we|us|our|you|your|thou|thee|thy|ye|sir|yes|eu|tu|mie|mă|m-\w+|îmi|mi|te|îți|îţi|ți|noi|ne|vă"
    r"|meu|mea|tău|ta|am|ești|eşti|dumneata|dumneavoastră)\b",
    _FLAGS,
)
TITLES = "mr|mrs|ms|messrs|dr|mme|mlle|st|rev|col|capt|gen|lt|lieut|sgt|prof|hon|dl|dna|dra|sf|sr|jr|sec"
# The ways to write one title, as names are compared: "D-na" is "d na".
IN_FULL = {
    short: full
    for full, shorts in {
        "mister": "mr",
        "missus": "mrs,missis",
        "doctor": "dr,doctorul,d rul",
        "professor": "prof,profesor,profesorul",
        "captain": "capt",
        "colonel": "col",
        "lieutenant": "lt,lieut",
        "sergeant": "sgt",
        "reverend": "rev",
        "madame": "mme",
        "mademoiselle": "mlle",
        "domnul": "dl,d l,d nul,domnu",
        "doamna": "dna,d na",
        "domnisoara": "dra,d ra,d soara",
    }.items()
    for short in shorts.split(",")
}
SMALL = "and|&|of|the|de|la|le|du|von|van|di|da|și|şi|si|cu|lui|din|cel|cea|al|a|to|in|with"
BEFORE_A_NAME = re.compile(
    rf"{_ORDINAL}|\d\w*|an?|the|another|old|young|all|both|omnes"
    r"|un|o|al|alt[ăa]?|to[țţa]\w+|[îi]nt[âî]i\w+|primul",
    _FLAGS,
)
JOINER = re.compile(r"\s*(?:,\s*(?:and\s+)?|&|/|\s(?:and|și|şi|si)\s)\s*", _FLAGS)
# Words that begin lines of prose, lists and letters in the way that a speaker's name does.
NOT_A_NAME = re.compile(
    r"(?:(?:chapter|part|book|volume|section|step|figure|fig|table|example|exercise|lesson|article|art|rule|note"
    r"|page \d+|day \w+|week|question|answer|verse|letter|item|act|scene|capitolul|partea|cartea|pasul|articolul"
    r"|nota|notă|actul|scena|tabloul|enter|re-enter|exit|exeunt|end|the end"
    r"|symptoms?|remedy|remedies|fix|diagnosis|treatment|prevention|cure|issue|workaround|myth|fact|goal|reason"
    r"|simptom\w*|remediu|cauz[ăa]|solu[țţ]i[ea]|problem[ăa]|tratament"
    r"|problem|solution|definition|theorem|proof)\b.*"
    r"|(?-i:[IVX]+)|\d.{0,2}|q|a|r|î|yes|no|oh|o|ah|well|why|what|nay|ay|aye|so|good|come|now"
    r"|but|and|then|alas|there|here"
    r"|listen|remember|wait|see|imagine|consider|ascultă|uite|stai|adică"
    r"|never|nothing|indeed|thanks|please|stop|look|go|amen|farewell|da|nu|ei|bine|dar|apoi|ps|p\.s|nb|n\.b|time|place"
    r"|setting|curtain|cortina|pause|silence|song|music|tableau|finis|contents|title|author|date|from|to|cc|subject|re"
    r"|sent|tip|hint|warning|caution|important|summary|notes|source|input|output|result|results|usage|error|cause|pros"
    r"|cons|ingredients|method|directions|serves|name|address|phone|email|price|status|description|moral|refrain"
    r"|întrebare|răspuns|atenție|exemplu|sfat|ingrediente|later|morning|evening|night|today|tomorrow|tonight"
    r"|(?:mon|tues|wednes|thurs|fri|satur|sun)day\b.*|luni|mar[țţ]i|miercuri|joi|vineri|sâmbătă|duminică"
    r"|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*\.? \d.*|\d+ (?:jan|feb|apr|may|jun|jul|aug|sep|oct|nov"
    rf"|dec|march)\w*|{TITLES})",
    _FLAGS,
)
