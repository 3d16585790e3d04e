"""The Load tab: a file's rows with what would become of each, its questions, and the loads that can be undone."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import pandas as pd
import streamlit as st

from alignment.exchange import preview
from alignment.exchange.loading.columns import ROLES, Unclear
from alignment.exchange.loading.reading import MappingFile
from alignment.exchange.loading.rows import SKIP, Outcome, Row
from alignment.exchange.spelling import person
from alignment.exchange.statement import Question
from alignment.model.decision import Creator
from alignment.model.notice import Notice
from alignment.model.relation import Relation
from alignment.review.review import Review
from alignment.tasks import loading
from alignment.tasks.loading import Plan
from alignment.tasks.review.deciding import undo
from alignment.ui.widgets import actions, changes, kept, text
from alignment.ui.widgets.results import remembered
from alignment.wording import count

_LISTED_LOADS, _QUESTIONS_ON_A_PAGE, _LISTED_ROWS = 5, 5, 5000
_URGENCY = [Outcome.QUESTION, Outcome.UNREADABLE, Outcome.CONFLICT, Outcome.NEW, Outcome.SKIPPED, Outcome.SAME]
# The choices that mean the same on every row.
_FOR_ALL = {
    **{"id": "Go by the id", "old-id": "Go by the earlier id", "term": "Go by the term", "target": "Take the target"},
    **{"accept": "Load as they stand", "reject": "Load as rejections", "unsure": "Load as unsure", "none": "No match"},
    **{"dmy": "Day, month, year", "mdy": "Month, day, year", "ymd": "Year, month, day", SKIP: "Leave them out"},
}
_Asked = tuple[str, str]  # a row's place and the code of a question on it


def render(review: Review, reviewer: Creator) -> None:
    choices, result = st.columns([1, 2.4], gap="large")
    turn = f"load/{review.source.name}/{st.session_state.get('loads', 0)}"
    with choices:
        found, which = _chosen_file(review, turn, result)
        if found:
            named = st.selectbox(
                "Creator, where the file names none",
                [str(reviewer)],
                index=None,
                placeholder="Choose yourself, or type a name",
                accept_new_options=True,
                key=f"{turn}/creator",
                persist_state="session",
            )
            relation = st.selectbox(
                "Relation, where the file states none",
                list(Relation),
                index=None,
                key=f"{turn}/relation",
                persist_state="session",
            )
            flip = st.toggle("Flip broad and narrow", key=f"{turn}/flip", persist_state="session")
            skip = st.toggle(
                "Leave out conflicts",
                help="Otherwise each is recorded as its note says.",
                key=f"{turn}/skip",
                persist_state="session",
            )
        _earlier_loads(review, reviewer)
    if not which:
        result.info(
            "Choose a file to see what it would add, row by row. Nothing is recorded until you confirm.\n\n"
            "It can be SKOS, a spreadsheet, a review workbook, the ARIADNE template or matching tool's JSON, SSSOM, "
            "JSKOS, Cocoda's CSV or the OAEI Alignment format."
        )
    if not found:
        return
    by = reviewer if named == str(reviewer) else person(named or "")
    # Answers are about these rows against these releases, and no others.
    asked = f"{turn}/{changes.digest((which, review.source.release, review.target.release))}"
    answered: dict[_Asked, str] = st.session_state.setdefault(asked, {})
    answers = defaultdict(list)
    for (place, _), key in answered.items():
        answers[place].append(key)
    with result:
        plan = remembered(
            "load-plan",
            (review, len(review.entries), found, by, flip, relation, skip, dict(answered)),
            lambda: loading.preview(
                review, found, by, flip=flip, relation=relation, skip_conflicts=skip, answers=answers
            ),
        )
        _show_plan(plan, asked)


def _chosen_file(
    review: Review, turn: str, result: "st.delta_generator.DeltaGenerator"
) -> tuple[MappingFile | None, object]:
    """What was read, if it could be, and what tells it from any other reading."""
    upload = next(iter(kept.uploads("File of mappings", "load-file")), None)
    if not upload:
        stated = remembered("load-stated", (review,), lambda: loading.read(review, None))
        label = f"Take the {count(len(stated.statements), 'link')} that came with this vocabulary"
        chosen = stated.statements and st.checkbox(label, key=f"{turn}/stated", persist_state="session")
        return (stated, "stated") if chosen else (None, None)
    name = f"{turn}/{upload.file_id}"
    roles: dict[str, str] = st.session_state.setdefault(name, {})
    which, found = (upload.file_id, sorted(roles.items())), None
    with result, text.errors():
        try:
            found = remembered(
                "load-reading",
                (which, review),
                lambda: loading.read_upload(review, upload.name, upload.getvalue(), roles),
            )
        except Unclear as error:
            result.error(text.plain(error), icon=":material/error:")
            _columns(error.headers, name, expanded=True)
    if found and found.headers:
        _columns(found.headers, name, expanded=bool(roles))
    return found, which


def _columns(headers: Sequence[str], name: str, expanded: bool) -> None:
    roles: dict[str, str] = st.session_state[name]

    def keep(header: str) -> None:
        roles.pop(header, None)
        if role := st.session_state[f"{name}/{header}"]:
            roles[header] = role

    with st.expander("Columns", expanded=expanded):
        st.caption("Give a role only to a column that was not read, or was read wrongly.")
        for header in headers[:40]:
            st.selectbox(
                text.plain(header),
                ROLES,
                index=ROLES.index(roles[header]) if header in roles else None,
                format_func=lambda role: f"targets: {role} match" if role in list(Relation) else role.replace("-", " "),
                placeholder="As found",
                key=f"{name}/{header}",
                on_change=keep,
                args=(header,),
            )


def _show_plan(plan: Plan, asked: str) -> None:
    number = len(plan.decisions)
    with st.container(horizontal=True, vertical_alignment="center"):
        actions.record(
            "load-apply",
            f"Load {count(number, 'decision')}" if number else "Nothing to load",
            plan.review,
            lambda loader: loading.apply(plan, loader),
            about=dict.fromkeys(row.statement.source for row in plan.rows),
            key=asked,
            seen=(plan.summary, number),
            say=lambda entries: f"{count(len(entries), 'decision')} from {plan.file.name}",
            then=None if plan.counts[Outcome.QUESTION] else _start_afresh,
            type="primary",
            icon=":material/upload:",
            disabled=not number or bool(plan.nameless),
        )
        st.markdown(text.plain(f"Read as {plan.file.format}: {plan.summary}."))
    if plan.nameless:
        st.info(text.plain(Notice("load-nameless", number=plan.nameless)))
    if plan.notices:
        st.warning("\n".join(f"- {text.plain(notice)}" for notice in plan.notices))
    if not plan.rows:
        st.info("This file holds no mappings. In a review workbook, only the rows with a decision count.")
        return
    _show_questions(plan, asked)
    _show_rows(plan)


def _show_questions(plan: Plan, asked: str) -> None:
    questions = {(row.statement.place, e.notice.code): (row, e) for row in plan.rows for e in row.questions}
    if not questions:
        return
    st.subheader("Questions")
    offering: dict[str, list[_Asked]] = defaultdict(list)
    answered: dict[_Asked, str] = st.session_state[asked]
    for which, (_, question) in questions.items():
        for key in (*(choice.key for choice in question.choices), SKIP) if which not in answered else ():
            offering[key].append(which)

    def answer_all(key: str) -> None:
        answered.update(dict.fromkeys(offering[key], key))

    if len(offering.get(SKIP, ())) > 1:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("For all open ones:", width="content")
            for key in (each for each in _FOR_ALL if each in offering):
                st.button(
                    f"{_FOR_ALL[key]} ({len(offering[key]):,})",
                    key=f"{asked}/all/{key}",
                    on_click=answer_all,
                    args=(key,),
                )
    for which in actions.paged(list(questions), f"{asked}/page", _QUESTIONS_ON_A_PAGE):
        _ask(plan, *questions[which], which, asked)


def _ask(plan: Plan, row: Row, question: Question, which: _Asked, asked: str) -> None:
    answered: dict[_Asked, str] = st.session_state[asked]
    says: Mapping[str, Notice] = {**{each.key: each.says for each in question.choices}, SKIP: Notice("choice-skip")}
    # The answer is part of the key, so that one given for all rows shows here too.
    widget = f"{asked}/{which}/{answered.get(which)}"
    with st.container(border=True, gap="xsmall"):
        text.show(f"{which[0].capitalize()}: {preview.gist(plan, row)}", "strong")
        st.radio(
            text.plain(question.notice),
            list(says),
            index=list(says).index(answered[which]) if which in answered else None,
            format_func=lambda key: text.plain(says[key]),
            horizontal=True,
            key=widget,
            on_change=lambda: answered.update({which: st.session_state[widget]}),
        )


def _show_rows(plan: Plan) -> None:
    present = [outcome for outcome in _URGENCY if plan.counts[outcome]]
    wanted = st.pills("Show only", present, selection_mode="multi") if present[1:] else []
    rows = [row for row in plan.rows if row.outcome in (wanted or present)]
    rows.sort(key=lambda row: (_URGENCY.index(row.outcome), not row.notes))
    table = pd.DataFrame(
        (preview.planned(plan, row, "page") for row in rows[:_LISTED_ROWS]), columns=preview.PLAN_COLUMNS
    )
    table["says"] = [preview.gist(plan, row) for row in rows[:_LISTED_ROWS]]
    widths = {"place": 70, "outcome": 85, "says": 240, "note": 310, "creator": 90, "date": 90}
    table, height = table[list(widths)], 76 if table["note"].any() else 56
    st.dataframe(
        table.loc[:, (table != "").any()],
        hide_index=True,
        row_height=height,
        height=min(420, 38 + height * len(table)),
        column_config={name: st.column_config.TextColumn(width=width) for name, width in widths.items()},
    )
    if rows[_LISTED_ROWS:]:
        st.caption(f"The first {_LISTED_ROWS:,} of {len(rows):,} rows. Those that need a look come first.")


def _earlier_loads(review: Review, reviewer: Creator) -> None:
    loads = remembered(
        "loads-undoable",
        (review, len(review.entries), reviewer),
        lambda: loading.loads(review, reviewer, _LISTED_LOADS),
    )
    if loads:
        st.subheader("Your loads")
    for each in loads:

        def take_back(load: loading.Load = each) -> changes.Receipt:
            undone = undo(review, reviewer, load.batch)
            return changes.Receipt(f"Undid {count(len(undone.entries), 'decision')}.", undone.notices)

        names = each.creators[0] + (" and others" if each.creators[1:] else "")
        with st.container(gap="xxsmall"):
            text.show(each.file or "A file", "strong")
            text.show(f"{each.time:%Y-%m-%d %H:%M} UTC: {count(each.decisions, 'decision')} by {names}", "quiet")
            question = f"Take back the {count(each.decisions, 'decision')} of this load?"
            changes.button("load-undo", "Undo", take_back, key=each.batch, confirm=question, icon=":material/undo:")


def _start_afresh() -> None:
    """With an empty file field. While questions are open the file stays, so that they can still be answered."""
    st.session_state["loads"] = st.session_state.get("loads", 0) + 1
    kept.forget("load-file")
