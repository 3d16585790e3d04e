"""Labels as comparable words: accents, case, plurals, qualifiers and spelling set aside."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

from anyascii import anyascii

# Scripts without spaces are compared character by character.
_UNSPACED = "\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff"
_WORD = re.compile(rf"[{_UNSPACED}]|(?:[^\W_{_UNSPACED}]|[\u0900-\u0dff])+")
_MARKS = re.compile("[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u00ad\u200b-\u200d]")
_BRACKETS = re.compile(r"(?:(?<=\s)|^)[(\[<（]([^()\[\]<>]*)[)\]>）]|（([^（）]*)）")
_ENDING = re.compile(r"(?<=\w)\(\w{1,3}\)")
_LETTERS = str.maketrans({"æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ı": "i"})
_SOUNDS = [
    (re.compile(pattern, re.MULTILINE), sound)
    for pattern, sound in (
        ("[^a-z0-9\n]", ""),
        ("ph", "f"),
        ("qu|ck|[kq]", "c"),
        ("[yj]", "i"),
        ("[ao]e", "e"),
        ("ou", "u"),
        ("w", "v"),
        ("[zx]", "s"),
        ("h", ""),
        ("^es(?=[cpt])", "s"),
        ("[cst]ione?$", "tion"),
        (r"(?<=([a-z]))\1", ""),
        ("(?<=...)(?:[aeiou]+s?|um|[eo]n|s)$", ""),
    )
]
_ORDINALS = (
    *("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth", "eleventh"),
    *("twelfth", "thirteenth", "fourteenth", "fifteenth", "sixteenth", "seventeenth", "eighteenth", "nineteenth"),
    "twentieth",
)
_ROMAN = [tens + units for tens in ("", "X") for units in ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X"]]
_NUMBERED = re.compile(r"([IVX]+|\d\d?)(?:st|nd|rd|th|er?|ème|de|ste|[ºª])?")


def fold(text: str) -> str:
    """Lower case without accents, in the text's own script."""
    if text.isascii():
        return text.lower()
    return unicodedata.normalize("NFC", _MARKS.sub("", unicodedata.normalize("NFKD", text.casefold()))).translate(
        _LETTERS
    )


def tokens(text: str) -> list[str]:
    """The words of a text as written."""
    return _WORD.findall(_MARKS.sub("", unicodedata.normalize("NFC", text)).replace("'s ", " ")) if text else []


def split_qualifier(label: str) -> tuple[str, str]:
    """ "belts (costume accessories)" as the term and what its brackets say."""
    label = label.strip()
    if label.startswith("<") and label.endswith(">"):
        label = label[1:-1]
    if not any(bracket in label for bracket in "([<（"):
        return label, ""
    label = _ENDING.sub("", label)
    term = " ".join(_BRACKETS.sub(" ", label).split())
    qualifier = " ".join(one or other for one, other in _BRACKETS.findall(label))
    return (term, qualifier) if term else (qualifier, "")


@lru_cache(maxsize=1 << 18)
def stem(word: str, lang: str) -> str:
    """The folded singular of a word."""
    if lang != "en":
        # A longer dictionary form is an infinitive: in a thesaurus "martello" is the hammer, not "I hammer".
        return fold(min(lemma(word, lang), word, key=len))
    word = fold(word)
    if len(word) > 4 and word.endswith("ies"):
        return word[:-3] + "y"
    if word.endswith(("sses", "shes", "ches", "xes")) and len(word) > 4:
        return word[:-2]
    if len(word) > 3 and word.endswith("s") and not word.endswith(("ss", "us", "is")):
        return word[:-1]
    return word


@lru_cache(maxsize=1 << 18)
def lemma(word: str, lang: str) -> str:
    """The dictionary form, where simplemma knows the language and the word."""
    if len(word) < 3 or not lemmatised(lang):
        return word
    return str(_lemmatizer().lemmatize(word.lower() if word.isupper() else word, lang))


def is_word(word: str, lang: str) -> bool:
    """Whether simplemma's dictionary of the language has the word."""
    if not lemmatised(lang):
        return False
    dictionary = _dictionaries().get_dictionary(lang)
    return word in dictionary or word.capitalize() in dictionary


def forms(lang: str) -> Mapping[str, str]:
    """Simplemma's dictionary of the language: each word with its dictionary form. Empty if there is none."""
    return _dictionaries().get_dictionary(lang) if lemmatised(lang) else {}


@lru_cache
def _dictionaries() -> Any:
    from simplemma.strategies.dictionaries import DefaultDictionaryFactory

    # The default holds eight, and would reload all the time on a thesaurus in ten languages.
    return DefaultDictionaryFactory(cache_max_size=64)


@lru_cache
def _lemmatizer() -> Any:
    from simplemma import Lemmatizer
    from simplemma.strategies import DefaultStrategy

    return Lemmatizer(cache_max_size=0, lemmatization_strategy=DefaultStrategy(dictionary_factory=_dictionaries()))


@lru_cache
def lemmatised(lang: str) -> bool:
    from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

    return lang in SUPPORTED_LANGUAGES


@lru_cache(maxsize=1 << 18)
def skeleton(word: str) -> str:
    """What cognates share across languages and scripts: anfora, amphorae and αμφορέας come out nearly alike."""
    return skeletons([word])[0]


def skeletons(words: Sequence[str]) -> list[str]:
    """The same for many words without line breaks, several times quicker."""
    text = "\n".join(word if word.isascii() else anyascii(word).replace("\n", "") for word in words).lower()
    for pattern, sound in _SOUNDS:
        text = pattern.sub(sound, text)
    return text.split("\n") if words else []


def ordinal(word: str) -> str:
    """ "eighth" for VIII, VIIIe, 8 or 8th, as the AAT spells out its centuries and dynasties; else ""."""
    if found := _NUMBERED.fullmatch(word):
        number = int(found[1]) if found[1].isdigit() else _ROMAN.index(found[1]) + 1 if found[1] in _ROMAN else 0
        return _ORDINALS[number - 1] if 0 < number <= len(_ORDINALS) else ""
    return ""


@lru_cache(maxsize=1 << 16)
def root(word: str) -> str:
    """An English stem without the endings that turn a verb into its noun or participle."""
    return re.sub(r"(?<=...)(?:ation|ating|ated|ate|ement|ment|ing|ion|ed|al|e)$", "", word).removesuffix(
        word[-4:-3] if re.search(r"([^aeiouls])\1ing$", word) else ""
    )
