"""Which code page a text is in.

A table of numbers has too few words for a general detector. So each code page is first judged by
whether its words could be spelt in one language, and `charset-normalizer` chooses among equals.
"""

import re
from contextlib import suppress

_WESTERN = ("äöüßé", "àâçéèêëîïôœùûü", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åäæøöé", "áðéíóúýþæö")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäľĺôŕ", "áéíóöőúüű", "ăâîşţ", "čćđšž")
_CYRILLIC = ("абвгдеёжзийклмнопрстуфхцчшщъыьэюя", "абвгґдеєжзиіїйклмнопрстуфхцчшщьюя")
# The commonest first, which settles a tie. Each has the letters of its languages beyond ASCII.
_ALPHABETS = {
    "cp1252": _WESTERN,
    "gb18030": (),
    "cp1250": _CENTRAL,
    "cp1251": _CYRILLIC,
    "cp932": (),
    "cp1254": ("çğıöşüâİ",),
    "cp949": (),
    "cp950": (),
    "euc_jp": (),
    "cp1253": ("αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋ",),
    "iso8859_2": _CENTRAL,
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
    "koi8_r": _CYRILLIC,
    "cp866": _CYRILLIC,
    "cp850": _WESTERN,
    "mac_roman": _WESTERN,
    "cp1255": ("אבגדהוזחטיךכלםמןנסעףפץצקרשת",),
    "cp1256": ("".join(map(chr, range(0x621, 0x64B))),),
    "cp874": ("".join(map(chr, range(0xE01, 0xE4F))),),
}
# The two-byte codes of punctuation, kana and the characters in everyday use.
_EVERYDAY = {
    "gb18030": rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98].",
    "cp949": rb"[\xa1\xb0-\xc8][\xa1-\xfe]",
    "cp950": rb"[\xa1\xa4-\xc6].",
    "euc_jp": rb"[\xa1\xa4\xa5\xb0-\xcf].",
}
# Any Korean is also valid Chinese, which however has no spaces and soon leaves this range.
_KOREAN = rb"[\xa1-\xfe]{4} [\xa1-\xfe]{4}|(?:[\xa1-\xfe]{2}[^\xa1-\xfe]*+){10}"
_SIGNS = "€£°²³×–—‘’“”„«»№\u00a0"
_SAMPLE_BYTES, _SAMPLE_WORDS = 1_000_000, 300
_TELLING_LENGTH = 60  # letters; with fewer, their frequencies say nothing
_MIXED_SCORE = 0.7  # for a letter of another language of the same code page


def likeliest(content: bytes) -> str | None:
    """The code page in which the words make most sense; None if it is text in none."""
    fields = re.split(rb'[\n\r\t,;"]', content[:_SAMPLE_BYTES])
    unusual = list(dict.fromkeys(field for field in fields if not field.isascii()))
    sample = b"\n".join(unusual[:_SAMPLE_WORDS])
    scores = {}
    for name in _ALPHABETS:
        with suppress(UnicodeDecodeError):
            content.decode(name)
            scores[name] = round(_score(sample.decode(name, errors="replace"), name), 2)
    best = [name for name, score in scores.items() if score == max(scores.values())]
    if "cp949" in best and re.search(_KOREAN, sample):
        return "cp949"
    is_telling = sum(byte > 0x7F for byte in sample) >= _TELLING_LENGTH
    if len(best) > 1 and is_telling and best[0] != "cp1252":
        from charset_normalizer import from_bytes

        match = from_bytes(sample, cp_isolation=best).best()
        if match is not None and match.encoding in best:
            return match.encoding
    return next(iter(best), None)


def _score(text: str, name: str) -> float:
    """The share of the characters beyond ASCII that stand where a language would have them."""
    total = sum(not letter.isascii() for letter in text) or 1
    if name in _EVERYDAY:
        # An accent and the plain letter after it also make a valid pair, but inside a word.
        apart = re.sub(r"(?<=[a-z])[^\0-\x7f]|(?<![^\0-\x7f])[^\0-\x7f](?=[a-z])", "", text)
        codes = (letter.encode(name, "replace") for letter in apart if not letter.isascii())
        return sum(bool(re.fullmatch(_EVERYDAY[name], code, re.S)) for code in codes) / total
    alphabets = _ALPHABETS[name]
    text = re.sub("[ºª]", "°", text)  # These count as letters, but follow numbers and N.
    is_latin = alphabets[0][0] < "\u0370"
    words = [word for word in re.findall(r"[^\W\d_]+", text) if _is_wordlike(word, is_latin)]
    letters = [letter for word in words for letter in word if not letter.isascii()]
    signs = len(re.findall(rf"(?<![^\W\d_])[{_SIGNS}](?![^\0-\x7f])|(?<=[a-zN])[’°²³\xa0]", text))
    counts = [
        sum(letter in alphabet or letter.lower() in alphabet for letter in letters)
        for alphabet in (*alphabets, "".join(alphabets))
    ]
    own = max(counts[:-1])
    return (own + _MIXED_SCORE * (counts[-1] - own) + signs) / total


def _is_wordlike(word: str, is_latin: bool) -> bool:
    """Accents stand among plain letters, other scripts do not, and capitals come first."""
    num_plain = sum(letter.isascii() for letter in word)
    is_in_case = word[1:] == word[1:].lower() or word.replace("ß", "").isupper()
    if is_latin:
        return is_in_case and (num_plain > 0 or len(word) == 1)
    return is_in_case and num_plain == 0
