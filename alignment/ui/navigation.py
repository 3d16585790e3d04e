"""The pages, and ways from one to another. A page's module is imported when it is first opened."""

import importlib
from typing import Any

import streamlit as st

# Module in `pages/`: section of the menu, title, address and icon.
_PAGES = {
    "review": ("", "Review", "review", "rule"),
    "bulk": ("", "Bulk", "bulk", "checklist"),
    "team": ("", "Team", "team", "group"),
    "overview": ("", "Overview", "overview", "bar_chart"),
    "vocabularies": ("", "Vocabularies", "vocabularies", "library_books"),
    "exchange": ("", "Export", "export", "download"),
    "browse": ("Inspect", "Browse", "browse", "account_tree"),
    "coverage": ("Inspect", "Coverage", "coverage", "lan"),
    "findings": ("Inspect", "Findings", "findings", "report"),
    "recheck": ("Inspect", "Re-check", "recheck", "update"),
    "enrich": ("Use", "Enrich your table", "enrich", "table_view"),
    "report": ("Use", "Report", "report", "description"),
    "search": ("Use", "Search collections", "search", "search"),
    "crm": ("Use", "CIDOC CRM", "crm", "schema"),
    "ontology": ("Use", "Ontology", "ontology", "category"),
    "archive": ("Use", "Archive", "archive", "inventory_2"),
}


def page(module: str) -> Any:
    def render() -> None:
        importlib.import_module(f"alignment.ui.pages.{module}").render()

    _, title, address, icon = _PAGES[module]
    return st.Page(render, title=title, url_path=address, icon=f":material/{icon}:", default=module == "review")


def menu() -> dict[str, list[Any]]:
    sections: dict[str, list[Any]] = {}
    for module, (section, *_) in _PAGES.items():
        sections.setdefault(section, []).append(page(module))
    return sections


def link(module: str, label: str, **query: str) -> None:
    """A link to a page. The label is Markdown."""
    st.page_link(page(module), label=label, query_params=query)


def go(module: str, **query: str) -> None:
    st.switch_page(page(module), query_params=query)
