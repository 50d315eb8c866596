"""Language tags."""

_OTHER_NAMES = {
    "en": "eng english", "ro": "ron rum mo mol romanian română romana", "fr": "fra fre french",
    "de": "deu ger german", "es": "spa spanish", "it": "ita italian", "pt": "por portuguese", "nl": "nld dut dutch",
    "hu": "hun hungarian", "pl": "pol polish", "ru": "rus russian", "uk": "ukr ukrainian", "el": "ell gre greek",
    "la": "lat latin", "sv": "swe swedish", "tr": "tur turkish", "cs": "ces cze czech", "zh": "zho chi chinese",
    "ja": "jpn japanese", "fi": "fin finnish", "da": "dan danish", "eo": "epo esperanto",
}  # fmt: skip
_CODES = {name: code for code, names in _OTHER_NAMES.items() for name in names.split()}


def primary(tag: str) -> str:
    """The language of a tag, without region or script: "en" for "en-GB", "en_US" and "eng"."""
    code = tag.replace("_", "-").partition("-")[0].strip().lower()
    return _CODES.get(code, code)


def tidy(tag: str) -> str:
    """A tag as documents should write it: "en-US" for "eng_US"."""
    return "-".join([primary(tag), *tag.strip().replace("_", "-").split("-")[1:]])
