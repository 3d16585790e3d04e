"""The little grammar that matching needs: function words, and where the head of a name stands."""

from alignment.matching.language.text import fold

# Articles, prepositions and conjunctions. In other languages, words of one or two Latin letters count as such.
_FUNCTION_WORDS = {
    lang: frozenset(words.split())
    for lang, words in {
        "en": "a an the of for with by in on to from at as and or is are which that",
        "de": "der die das des dem den ein eine einer eines einem von vom fur mit aus in im an am auf zu zum zur "
        "und oder",
        "nl": "de het een van voor met uit in op aan te en of",
        "fr": "le la les l un une de du des d a au aux en pour par sur avec dans et ou qui que",
        "it": "il lo la i gli le l un una uno di del dello della dei degli delle dell d da dal dalla a ad al alla all "
        "ai alle in nel nella con su per e ed o che",
        "es": "el la los las un una de del a al en con para por y o que",
        "pt": "o a os as um uma de do da dos das em no na com para por e ou que",
    }.items()
}
# Languages that put the noun before what describes it.
HEAD_FIRST = frozenset({"it", "fr", "es", "pt", "ca", "gl", "ro", "la", "ar", "he", "fa", "sq", "id", "ms", "vi", "th"})
# Languages that write a compound as one word, with its head last.
COMPOUNDING = frozenset({"de", "nl", "af", "da", "sv", "no", "nb", "nn", "is", "fi", "et", "hu"})


def is_function_word(word: str, lang: str) -> bool:
    if lang in _FUNCTION_WORDS:
        return fold(word) in _FUNCTION_WORDS[lang]
    return len(word) < 3 and word.isascii() and word.isalpha()
