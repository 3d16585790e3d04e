"""The kind that a definition opens with: "light vehicle" in "A light vehicle, drawn by mules"."""

import re

from alignment.matching.language.grammar import is_function_word
from alignment.matching.language.text import fold, tokens

# What dictionaries put before a definition: a number, a word class, a field in brackets, and the word's origin.
_MARKS = re.compile(r"(?:\W*(?:(?:\d+|[a-z]{1,4}|Adj|Verb)\.\s|[(\[][^)\]]*[)\]]))*\W*")
_ORIGIN = re.compile(
    r"(?:From|Der\.|Del?|Dall?|Dall['’]|Du|Do|Vom|Von|Van)\b.{3,200}?\.\s+(?=[A-ZÀ-Þ]\w*\s)", re.DOTALL
)
_CLAUSE = re.compile(r"[.;:(]|,\s(?=\S+\s\S+\s)|\s[-–]\s")
# Words that lead up to the kind without naming it.
_LEADING = frozenset(
    word
    for words in (
        "type kind form sort variety term name general generic any one refers use used denotes designates this it see",
        "tipo sorta specie genere termine nome generico indica indicato viene si intende qualsiasi anche vedi",
        "sorte espece genre terme nom designe ensemble tout toute est voir",
        "especie clase termino nombre dicese se denomina designa conjunto cualquier llama asi es vease",
        "art typ bezeichnung begriff oberbegriff sammelbegriff ist sind als bezeichnet siehe",
        "soort benaming algemene zie",
    )
    for word in words.split()
)
_IS = frozenset(("is", "are", "ist", "sind", "est", "es", "e"))
_LINKING = re.compile(
    r"[a-z]{3,}(?:ed|ing)|made|worn|drawn|woven|thrown|hung|found|built|held|often|usually|typically|such"
)


def without_preamble(note: str) -> str:
    for pattern in (_MARKS, _ORIGIN, _MARKS):
        if found := pattern.match(note):
            note = note[found.end() :]
    return note


def opening(note: str, label: str, lang: str) -> list[str]:
    """The words of the first noun group, as written. "An amphora is…" is passed over."""
    own = {fold(word) for word in tokens(label)}
    words = tokens(_CLAUSE.split(note[:200], maxsplit=1)[0])
    says_is = any(fold(word) in _IS for word in words[: len(own) + 2])
    group: list[str] = []
    for word in words:
        leading = is_function_word(word, lang) or fold(word) in _LEADING or not word.isalpha()
        if not group and (leading or (says_is and fold(word) in own)):
            continue
        # In English a participle after a noun begins the next part: "vessel used for…".
        if leading or (lang == "en" and group and _LINKING.fullmatch(word) and not group[-1].endswith("ly")):
            break
        group.append(word)
        # A German noun has a capital, and so has an adjective that begins the sentence.
        if lang == "de" and word[0].isupper() and (len(group) > 1 or not re.search("e[rs]?$", word)):
            return [word]
    return group[:5]
