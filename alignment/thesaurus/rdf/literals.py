"""The text that a label or note means, apart from how its file was laid out."""

import html
import re

from alignment.model.vocabulary import Statement
from alignment.thesaurus import languages
from alignment.thesaurus.rdf import terms

_MARKUP = (terms.RDF + "XMLLiteral", terms.RDF + "HTML")
_BLOCK = re.compile(r"</?(?:\w+:)?(?:p|li|ul|ol|div|br|tr|td|h\d)\b[^<>]*>")
_TAG = re.compile(r"<[^<>]*>")
_LANGUAGE = re.compile(r'\s*<[^<>]*\sxml:lang="([\w-]+)"')
_TYPED_TAG = re.compile(r"\S@([a-z]{2})\Z")
_INDENTED = re.compile(r"\n(?:\t|  )")


def of_note(statement: Statement) -> tuple[str, str]:
    """Its text without markup, and its language, which may stand on the outermost element or end the text."""
    typed = _TYPED_TAG.search(statement.value[-4:]) if statement.tag == "" else None
    if typed and languages.named(typed[1]):
        return statement.value[:-3], typed[1]
    if statement.tag not in _MARKUP:
        return statement.value, terms.language_of(statement)
    stated = _LANGUAGE.match(statement.value)
    blocks = (" ".join(html.unescape(_TAG.sub("", x)).split()) for x in _BLOCK.split(statement.value))
    text = "\n".join(filter(None, blocks)) or statement.value
    return text, stated[1].lower() if stated and terms.is_language_tag(stated[1]) else ""


def of_label(statement: Statement) -> tuple[str, str]:
    """As of a note. An editor that indents XML also breaks labels over lines, which are joined again."""
    text, lang = of_note(statement)
    return " ".join(text.split()) if "\n" in text and _INDENTED.search(text) else text, lang
