"""Upload a vocabulary, see how it is read, correct the guess, and import it."""

import re
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from alignment.model.errors import AlignmentError
from alignment.model.vocabulary import Vocabulary
from alignment.storage import files
from alignment.tasks import importing
from alignment.tasks.importing import Imported
from alignment.thesaurus import browser, languages, summary
from alignment.thesaurus.ontologies.converting import Conversion
from alignment.thesaurus.tables.recipe import ROLES, SPECIFICATION_KINDS, Column, Recipe, SheetRecipe
from alignment.thesaurus.tables.table import Table
from alignment.ui import context
from alignment.ui.widgets import catalogue_terms, conversion_choices, term_questions, text
from alignment.wording import count

_SEPARATORS = {None: "Guess", ",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", "": "None: one column"}
_REPEATED = {"": "One concept, unless ids differ", "merge": "Always one concept", "apart": "Always separate concepts"}
_READ_AS = {"": "Recognised", "ontology": "An ontology, to convert", "skos": "A SKOS thesaurus"}


@dataclass
class Upload:
    """The files of one visit on disk, the corrections made so far, and the last reading of them."""

    ids: list[str]
    folder: tempfile.TemporaryDirectory[str] = field(
        default_factory=lambda: tempfile.TemporaryDirectory(prefix="align-")
    )
    paths: list[Path] = field(default_factory=list)
    sheets: list[SheetRecipe] = field(default_factory=list)
    asked: object = None
    reading: Imported | None = None
    tables: Sequence[Table] = ()
    error: str = ""
    choices: Recipe = field(default_factory=Recipe)  # for an ontology
    conversion: Conversion | None = None

    def choose(self, more: Recipe) -> None:
        self.choices = self.choices.corrected(more)

    def by_name(self, message: str) -> str:
        """A message with the files' names in place of their temporary paths."""
        for path in self.paths:
            message = message.replace(str(path), path.name)
        return message


def render(on_done: Callable[[Imported], None]) -> None:
    uploads = st.file_uploader(
        "Upload a thesaurus or a catalogue export: a spreadsheet, a text file, SKOS or an OWL ontology",
        accept_multiple_files=True,
        help="XLSX, XLS, ODS, CSV, TSV, indented or tagged text, Turtle, RDF/XML, N-Triples or JSON-LD. "
        "Several files are read as one vocabulary.",
    )
    if not uploads:
        st.caption("You will see how it is read before anything is stored. To update a vocabulary, use its name again.")
        return
    upload, workspace = on_disk(uploads), context.workspace()
    if catalogue_terms.takes_over(upload.paths, upload.by_name):
        return
    first, second, third = st.columns([2, 2, 3], vertical_alignment="bottom")
    suggested = re.sub(r"[\W_]+", "-", upload.paths[0].stem)[:40].strip("-").lower()
    name = first.text_input(
        "Name", suggested, help=text.plain(f"In this workspace: {', '.join(context.names())}")
    ).strip()
    lang = second.text_input("Language of untagged terms", placeholder="Detected; or a tag such as it")
    outcome = st.container()
    left, right = st.columns([6, 5], gap="large")
    with text.errors():
        saved = importing.saved_recipe(workspace, name)
        with left:
            guess, options = st.container(), st.expander("More options")
        with options:
            recipe = _options(saved, name).corrected(Recipe(languages.to_tag(lang), sheets=tuple(upload.sheets)))
        _read(upload, name, recipe.corrected(upload.choices))
        if upload.conversion:
            with guess:
                conversion_choices.choices(upload.conversion, f"upload/{upload.ids}", upload.choose)
        if upload.tables:
            with guess:
                _correct(upload)
        if upload.reading is None:
            outcome.error(text.plain(upload.error), icon=":material/error:")
            return
        with outcome:
            reading = term_questions.in_preview(upload.reading)
            _outcome(reading)
        with right if upload.tables or upload.conversion else guess:
            tree(upload.reading.vocabulary, height=560)
        if third.button(
            f"Update {text.plain(name)}" if name in workspace.library else "Import", type="primary", key="import"
        ):
            on_done(importing.store(workspace, reading))


def tree(vocabulary: Vocabulary, height: int, **options: object) -> None:
    """The browser that `publish` writes, in the reviewer's language and theme."""
    shown = {"language": next(iter(context.languages()), None), "theme": st.context.theme.type}
    st.iframe(
        browser.page(vocabulary, embedded=True, images=context.images_allowed(), **shown, **options), height=height
    )


def on_disk(uploads: Sequence[UploadedFile], key: str = "upload") -> Upload:
    ids = [each.file_id for each in uploads]
    upload: Upload | None = st.session_state.get(key)
    if upload is None or upload.ids != ids:
        upload = st.session_state[key] = Upload(ids)
        for number, each in enumerate(uploads):
            path = Path(upload.folder.name, str(number), files.plain_name(each.name))
            with files.replacing(path) as temporary:
                temporary.write_bytes(each.getbuffer())
            upload.paths.append(path)
    return upload


def _read(upload: Upload, name: str, recipe: Recipe) -> None:
    """Reads again only when something has changed. Where that fails, the columns can still be corrected."""
    workspace = context.workspace()
    asked = name, recipe, files.stamp(workspace.library.path(name))
    if upload.asked == asked:
        return
    try:
        with st.spinner("Reading"):
            upload.reading = importing.preview(workspace, upload.paths, name, recipe=recipe)
        upload.tables, upload.conversion = upload.reading.tables, upload.reading.conversion
    except AlignmentError as error:
        upload.reading, upload.error = None, upload.by_name(text.worded(error))
        upload.tables = importing.tables(upload.paths, recipe)
    upload.asked = asked


def _options(saved: Recipe, name: str) -> Recipe:
    if saved != Recipe() and st.checkbox("Forget the earlier corrections and guess again", key=f"fresh/{name}"):
        saved = Recipe()
    repair = st.checkbox("Make the safe repairs, such as stray spaces and cycles", bool(saved.repair))
    repeated = st.selectbox(
        "A term that recurs is", list(_REPEATED), list(_REPEATED).index(saved.repeated), _REPEATED.__getitem__
    )
    apart = st.text_area("Homonyms to keep apart, one on each line", "\n".join(saved.keep_apart), height=68)
    marks = list(dict.fromkeys([*_SEPARATORS, saved.separator]))
    left, right = st.columns(2)
    separator = left.selectbox(
        "Between columns of text", marks, marks.index(saved.separator), lambda x: _SEPARATORS.get(x, x)
    )
    encoding = right.text_input("Encoding, if not Unicode", saved.encoding, placeholder="Guessed; or such as cp1250")
    read_as = st.selectbox("RDF is read as", list(_READ_AS), list(_READ_AS).index(saved.read_as), _READ_AS.__getitem__)
    joining = {
        kind: st.text_input(
            f"Label of a {kind}",
            saved.joining.get(kind, ""),
            placeholder="As the language has it; or a pattern with {term} and {specification}",
        )
        for kind in SPECIFICATION_KINDS
    }
    return replace(
        saved,
        repair=repair or None,
        repeated=repeated,
        read_as=read_as,
        keep_apart=tuple(filter(None, map(str.strip, apart.splitlines()))),
        separator=separator,
        encoding=encoding.strip(),
        joining={kind: pattern for kind, pattern in joining.items() if pattern.strip()},
    )


def _outcome(reading: Imported) -> None:
    catalogue_terms.offer(reading)
    text.show(summary.counts(reading.vocabulary), "strong")
    if reading.conversion:
        text.show(" ".join(summary.conversion(reading.conversion, reading.vocabulary)))
    lists = {
        "note on the reading": [text.worded(each) for each in reading.notices],
        "repair": [f"{each.place or each.uri}: {each.message}" for each in reading.repairs],
    }
    titles = {"note on the reading": "notes on the reading", "repair": "repairs"}
    for noun, lines in lists.items():
        if 0 < len(lines) <= 2:
            text.show("\n".join(lines), "quiet")
        elif lines:
            st.expander(count(len(lines), noun, titles[noun]), icon=":material/info:").dataframe({"What": lines})
    if reading.changes is not None:
        removing = 2 * len(reading.changes.removed) > len(reading.changes.old)
        if removing:
            st.warning("This replaces most of the vocabulary of that name. If it is another one, give another name.")
        with st.expander(f"Since the last import: {reading.changes.summary()}", icon=":material/difference:"):
            st.dataframe({"Change": reading.changes.lines(limit=1000)})


def _correct(upload: Upload) -> None:
    names = [table.name for table in upload.tables]
    table = upload.tables[st.selectbox("Sheet", range(len(names)), format_func=names.__getitem__) if names[1:] else 0]
    text.show(f"Read as: {summary.layout(table)}")

    def control(
        widget: Callable[..., Any], label: str, now: object, change: Callable[[Any], dict[str, Any]], **more: Any
    ) -> None:
        """A widget that shows the reading, and adds a correction when it is changed."""
        key = f"upload/{upload.ids}/{table.name}/{label}"
        st.session_state[key] = now

        def correct() -> None:
            with text.errors():
                upload.sheets.append(SheetRecipe(table.name, **change(st.session_state[key])))

        widget(text.plain(label), key=key, on_change=correct, **more)

    row, language, skip = st.columns(3, vertical_alignment="bottom")
    control(
        row.number_input,
        "Header row (0 for none)",
        table.header_row,
        lambda x: {"header_row": x},
        min_value=0,
        max_value=len(table.sheet.rows),
    )
    if names[1:]:
        control(language.text_input, "Sheet's language", table.language, lambda x: {"language": languages.to_tag(x)})
        control(skip.checkbox, "Leave this sheet out", table.skip, lambda x: {"skip": x})
    with st.container(height=400 if len(table.headers) > 6 else "content", border=False):
        for header, column, values in zip(table.headers, table.columns, table.values, strict=True):
            if values and not table.skip:
                _column(header, column, values, control)


def _column(header: str, column: Column, values: list[str], control: Callable[..., None]) -> None:
    def changed(**fields: Any) -> dict[str, Any]:
        return {"columns": {header: column._replace(**fields)}}

    about, role, lang, separator = st.columns([5, 6, 2, 2], gap="small", vertical_alignment="center")
    examples = " · ".join(dict.fromkeys(" ".join(value[:40].split()) for value in values[:3]))
    with about, st.container(gap=None):
        text.show(header, "strong")
        text.show(examples if len(examples) < 34 else examples[:32] + "…", "quiet")
    bare = {"label_visibility": "collapsed"}
    control(
        role.selectbox,
        f"Role of {header}",
        column.role,
        lambda x: changed(role=x, level=0, separator=None),
        options=list(ROLES),
        format_func=lambda x: f"{x}: {ROLES[x]}",
        **bare,
    )
    if column.role not in ("keep", "ignore", "id", "type"):
        control(
            lang.text_input,
            f"Language of {header}",
            column.lang,
            lambda x: changed(lang=languages.to_tag(x)),
            placeholder="lang.",
            **bare,
        )
        control(
            separator.text_input,
            f"Separator in {header}",
            column.separator or "",
            lambda x: changed(separator=x or None),
            placeholder="split at",
            **bare,
        )
