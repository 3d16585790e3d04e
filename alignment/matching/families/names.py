"""Read a name: what is noise, which word is its head, and what only qualifies it."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from alignment.matching.families.words import Words

_NOISE = re.compile(
    r"""\b(?:n(?:r|\.?[°º])\.?[ ](?:de[ ]|d['’])?)?(?:inv|cat|kat|acc|инв|кп)\b\.?[ -]*   # an inventory number
      (?:(?:n\.?[°º]|n[or]?\b|č\b|št\b|br\b|№)\.?)?[ :]*[a-z]{0,3}[ .-]?\d[\w./-]*
    | (?<=[\s(\[,])(?:n[ro°º]\.?|\#)\s*\d{3}[\w./-]*
    | (?<=[\s(\[,])(?:[a-z]{1,3}[ .-]?)?(?:\d{5,}|\d{2,}[./]\d+[./]\d+|\d{4}\.\d{1,3}\b)[\w./-]*
    | [(\[]\s*\d{1,3}\s*x?\s*[)\]] | (?<=[(\[,])\s*\d+\s*(?:x|stk|stück|st|pcs|pieces|pz|ks|szt|kpl|шт)\b\.?
    | \(\w{1,2}\)(?<=\w\(\w\)) """,
    re.IGNORECASE | re.VERBOSE,
)
_BREAK = re.compile(r"""([,;:(\[<+=„“"«]|(?<!-)/|\s[-–]\s)""")
_LOOSE_HYPHEN = re.compile(
    r"^([\d ]*\w+(?: \w+)?) [-–] (?=\w+\s*(?:$|[,:;(]))"
)  # before a single word, it may join a compound
_WORD = re.compile(r"([^\W_]+(?:[\u0300-\u036f\u0900-\u0dff]+[^\W_]*)*)(?:['’]s\b)?(-(?=\w)|-|\.)?")
_DESIGNATION = re.compile(r".*\d.*|[ivx]+|\w")
_FAR_MORE = 5  # times as many names must end like a later noun, for it to be the head
_MOST_WORDS = 24  # of a longer text, the rest is kept as one word


class Token(NamedTuple):
    word: str  # in lower case
    capital: bool
    after: str  # the hyphen or full stop that follows


class Segment(NamedTuple):
    opener: str  # the comma or bracket before it
    tokens: list[Token]


class Name(NamedTuple):
    words: tuple[str, ...]
    head: int  # its place among the words; -1 if it cannot be told
    phrase: int  # the words before this place are the head and what modifies it directly
    starts: tuple[tuple[int, str], ...]  # where each part after a comma or bracket begins, and with which sign
    noise: bool  # a number or a counting word was dropped
    doubt: str
    capital: bool  # the head has a capital letter

    @property
    def main(self) -> int:
        """The number of words before the first comma or bracket."""
        return self.starts[0][0] if self.starts else len(self.words)

    @property
    def qualified(self) -> bool:
        """Whether all that follows the name is one bracket, as thesauri mark a word's senses."""
        return len(self.starts) == 1 and self.starts[0][1] in "([<"


def segments(label: str) -> tuple[list[Segment], bool]:
    """A label's words, divided at commas and brackets, and whether noise was dropped."""
    text = unicodedata.normalize("NFC", label)
    clean = _NOISE.sub(" ", text)
    pieces = ["", *_BREAK.split(_LOOSE_HYPHEN.sub(r"\1 ", clean.replace(" & ", " and ")))]
    found = [
        Segment(opener.strip(), tokens)
        for opener, piece in zip(pieces[::2], pieces[1::2], strict=True)
        if (tokens := [Token(word.lower(), word[0].isupper(), after) for word, after in _WORD.findall(piece)])
    ]
    return found, clean != text


def read(label: str, divided: tuple[list[Segment], bool], words: Words) -> Name | None:
    parts, noise = divided
    if not parts:
        return None
    main, counted, doubt = _uncounted(parts[0].tokens, words)
    end = _phrase_end(main, words)
    head, unsure = _head(main[:end], words)
    if "?" in label:
        doubt = "question"
    all_words, starts = [each.word for each in main], []
    for opener, tokens in parts[1:]:
        if _only_counts(tokens, words):
            counted = True
            continue
        starts.append((len(all_words), opener))
        all_words += [each.word for each in tokens]
    if len(all_words) > _MOST_WORDS:
        if end >= _MOST_WORDS:
            head = -1
        all_words[_MOST_WORDS:] = [" ".join(all_words[_MOST_WORDS:])]
        starts = [each for each in starts if each[0] <= _MOST_WORDS]
    capital = head >= 0 and main[head].capital
    return Name(tuple(all_words), head, end, tuple(starts), noise or counted, doubt or unsure, capital)


def shortened(name: Name, words: Words) -> Iterator[tuple[int, int]]:
    """The spans of words that are the name with less and less of what modifies it, down to the head alone."""
    grammar, starts = words.grammar, {place for place, _ in name.starts}
    joining = grammar.conjunctions
    for end in range(len(name.words) - 1, name.head, -1):
        last, following = name.words[end - 1], name.words[end]
        if end - 1 > name.head and (last in grammar.prepositions or last in grammar.articles or last in joining):
            continue
        natural = end in starts or following in grammar.prepositions or end <= name.phrase
        if natural or (grammar.head == "first" and following not in joining):
            yield 0, end
    for start in range(1, name.head + 1):
        yield start, name.head + 1


def _uncounted(tokens: list[Token], words: Words) -> tuple[list[Token], bool, str]:
    """Without the article, number or counting word that it opens with."""
    grammar, start, doubt = words.grammar, 0, ""
    while start < len(tokens) - 1 and tokens[start].after != "-":
        word, following = tokens[start].word, tokens[start + 1].word
        if word.isdigit():
            # "3 coins" are coins, but a "10 cent" is not any cent.
            if len(word) > 3 or (following not in grammar.counting and not words.is_plural(tokens[-1].word)):
                break
        elif word in grammar.counting or word in grammar.bundles:
            joined = following in grammar.of and start + 2 < len(tokens)
            if not joined and (following in grammar.prepositions or not _counts_directly(word, tokens, words)):
                break
            doubt = "bundle" if word in grammar.bundles else doubt
            start += joined
        elif word not in grammar.articles or (len(word) == 1 and tokens[start].word in grammar.prepositions):
            break
        start += 1
    return tokens[start:], start > 0, doubt


def _only_counts(tokens: Sequence[Token], words: Words) -> bool:
    """As in "shoes, pair of". A "piece" may be a broken one."""
    grammar, word = words.grammar, tokens[0].word
    counts = word in grammar.counting and word not in grammar.empty and word not in grammar.pieces
    return counts and all(each.word in grammar.of for each in tokens[1:])


def _counts_directly(word: str, tokens: Sequence[Token], words: Words) -> bool:
    """English and the Romance languages say "pair of", so "set square" and "gruppo statuario" count nothing."""
    grammar = words.grammar
    if grammar.closed:
        return True
    return (grammar.genitive or word in grammar.counting) and (grammar.genitive or words.is_plural(tokens[1].word))


def _phrase_end(tokens: Sequence[Token], words: Words) -> int:
    for place in range(1, len(tokens)):
        word, capital, after = tokens[place]
        shortened_word = (
            len(word) == 1 and word.isalpha() and (after == "." or (words.grammar.head == "capital" and not capital))
        )  # as "m." for "mit"
        if (word in words.grammar.prepositions or shortened_word) and "-" not in (after, tokens[place - 1].after):
            return place
        if words.grammar.solid and word.endswith("ing") and _has_object(tokens[place + 1 :], words):
            return place
    return len(tokens)


def _has_object(rest: Sequence[Token], words: Words) -> bool:
    """Whether an article and a noun follow a participle, as in "figure holding a cup"."""
    return len(rest) > 1 and rest[0].word in words.grammar.articles and not rest[0].capital


def _head(phrase: Sequence[Token], words: Words) -> tuple[int, str]:
    """The head's place, and a doubt about it."""
    grammar = words.grammar
    if len(phrase) == 1:
        return 0, ""
    joins = [place for place in range(1, len(phrase) - 1) if phrase[place].word in grammar.conjunctions]
    # "Pfeil- oder Lanzenspitze" has one head, where "knife and fork" has two.
    free = [place for place, each in enumerate(phrase) if each.after != "-" and not _DESIGNATION.fullmatch(each.word)]
    free = [place for place in free if place not in joins]
    if grammar.head == "unknown" or not free:
        return -1, ""
    if grammar.head == "first":
        head = next((place for place in free if not words.is_adjective(phrase[place].word)), free[0])
        if head and phrase[head - 1].after == "-":
            return -1, ""  # "porte-monnaie" is neither
        doubt = "two-nouns" if phrase[head].word in grammar.openers and head < free[-1] else ""
        if grammar.genitive and not joins and _is_whole_of(phrase[head].word, phrase[-1].word, words):
            head = len(phrase) - 1
    elif grammar.head == "last":
        # In "amphora Dressel 20" and "brooch type A", the word before the number belongs to it.
        named = free[-1] < len(phrase) - 1 and not words.is_term(phrase[free[-1]].word)
        things = (phrase[each].word for each in free if phrase[each].word not in grammar.materials - grammar.things)
        free = free[:-1] if named and any(map(words.is_term, things)) else free
        head = next((e for e in reversed(free) if not words.is_participle(phrase[e].word)), free[-1])
        if grammar.closed and len(free) == 2 and _is_made_of(phrase[free[0]].word, phrase[head].word, words):
            head = free[0]
        doubt = ""
    else:
        head, doubt = _capital_head(phrase, free, words)
    for join in joins:
        before, after = phrase[join - 1], phrase[join + 1]
        if before.after != "-" and (head in (join - 1, join + 1) or (head > join and words.is_term(before.word))):
            both = words.is_term(before.word) or words.is_term(after.word)
            if both or grammar.head != "last":
                return -1, ""
    return head, doubt


def _is_whole_of(first: str, last: str, words: Words) -> bool:
    """Catalogues put the genitive first so that a part is filed with its whole, as in "сосуда фрагмент"."""
    part = last in words.grammar.pieces or last in words.grammar.parts
    return part and words.lemma(first) != first and words.lemma(first) not in words.grammar.pieces


def _is_made_of(first: str, last: str, words: Words) -> bool:
    """Where compounds are one word, "yxa flinta" is an axe with its comma left out."""
    materials = words.grammar.materials
    thing = last in materials and first not in materials and first not in words.grammar.pieces
    return thing and words.is_term(first) and not words.is_term(last) and not words.is_plural(first)


def _capital_head(phrase: Sequence[Token], free: Sequence[int], words: Words) -> tuple[int, str]:
    """Where nouns stand side by side, the first that names a thing of the list is the head, unless it is rare."""
    cased = any(each.capital for each in phrase)
    nouns = [
        place
        for place in free
        if (phrase[place].capital or not cased or phrase[place - 1].after == "-")
        and phrase[place].after != "."
        and not (place < free[-1] and words.is_adjective(phrase[place].word))
    ]
    if len(nouns) == 1 and not words.is_term(phrase[nouns[0]].word) and not words.is_noun(phrase[nouns[0]].word):
        # A name at the end of a chain of hyphens only says which one.
        chain = [place for place in range(nouns[0]) if phrase[place].after == "-" and words.is_term(phrase[place].word)]
        if chain:
            return chain[-1], "two-nouns"
    if len(nouns) < 2:
        return (nouns or free)[-1], ""
    materials = words.grammar.materials
    things = [place for place in nouns if phrase[place].word not in materials] or nouns[-1:]
    listed = [place for place in things if words.is_term(phrase[place].word)]
    head = listed[0] if listed else things[0]
    first, last = phrase[head].word, phrase[things[-1]].word
    if first not in words.grammar.likenesses | words.grammar.pieces and (
        words.weight(last) > _FAR_MORE * words.weight(first) or (things[-1] in listed and not words.is_known(first))
    ):
        head = things[-1]
    rivals = [each for each in things if each != head and words.is_known(phrase[each].word)]
    return head, "two-nouns" if rivals else ""
