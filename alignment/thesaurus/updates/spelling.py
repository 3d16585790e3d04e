"""Labels that are nearly the same: a slip that was corrected, or two words that only look alike."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping

from rapidfuzz import process
from rapidfuzz.distance import OSA

from alignment.model.concept import primary_language
from alignment.model.terms import Term, fold

_MOST_COMPARED = 25_000_000
_SHORTEST_WORD = 4


def near(before: Mapping[str, str], after: Mapping[str, str], shortest: int) -> Iterator[tuple[str, str]]:
    """The (after, before) names whose folded labels are a letter or two apart, and nearer than any other."""
    if not before or len(before) * len(after) > _MOST_COMPARED:
        return
    found = []
    for name, label in after.items():
        best = process.extract(label, before, scorer=OSA.distance, score_cutoff=1 if len(label) < 9 else 2, limit=2)
        alone = best and best[0][1] and (len(best) == 1 or best[0][1] < best[1][1])
        if alone and len(label) >= shortest and _marks(label) == _marks(best[0][0]):
            found.append((name, best[0][2]))
    times = Counter(old for _, old in found)
    yield from (pair for pair in found if times[pair[1]] == 1)


def corrected(before: Term, after: Term) -> bool:
    """Whether one letter turned something that is no word into a word of the term's language."""
    olds, news = (re.findall(r"\w+", fold(each.label)) for each in (before, after))
    changed = [pair for pair in zip(olds, news, strict=False) if pair[0] != pair[1]]
    if len(olds) != len(news) or len(changed) != 1:
        return False
    (old, new), language = changed[0], next((lang for lang, text in after.preferred if text == after.label), "")
    if OSA.distance(old, new) != 1 or len(new) < _SHORTEST_WORD or not (old + new).isalpha():
        return False
    if not _is_word(new, language) or _is_word(old, language):
        return False
    # A lexicon lacks most of a specialist's words: those that are borrowed, and those built from known pieces.
    return not any(_is_word(old, each) for each in ("en", "la")) and not _other_piece(old, new, language)


def _other_piece(old: str, new: str, language: str) -> bool:
    """Whether one letter stands for another inside a piece that is a word, as "macro" is in "macrolith"."""
    places = [at for at, letters in enumerate(zip(old, new, strict=False)) if letters[0] != letters[1]]
    if len(old) != len(new) or len(places) != 1:
        return False
    cuts = range(3, len(old) - 2)
    pieces = (old[:cut] if places[0] < cut else old[cut:] for cut in cuts)
    return any(len(piece) >= _SHORTEST_WORD and _is_word(piece, language) for piece in pieces)


def _is_word(word: str, language: str) -> bool:
    import simplemma

    try:
        return simplemma.is_known(word, primary_language(language))
    except ValueError:  # a language that it has no words of
        return False


def _marks(label: str) -> list[str]:
    """Numbers and lone letters: "Dressel 2" is no correction of "Dressel 1", nor "type B" of "type A"."""
    return re.findall(r"\d+|\b[ivx]+\b|\b\w$", label)
