"""The small sample that the workbench opens on: local terms, and a few real AAT records as their target."""

from dataclasses import replace
from functools import cache
from pathlib import Path

from alignment.model import aat
from alignment.model.vocabulary import Vocabulary
from alignment.thesaurus import store

NAME = "sample"
TARGET_RELEASE = "sample"


def folder() -> Path:
    """An installed package carries a copy of the checkout's `vocabularies/sample`."""
    installed = Path(__file__).with_name("sample_files")
    return installed if installed.is_dir() else Path(__file__).parents[2] / "vocabularies" / NAME


def source() -> Vocabulary:
    return store.load(folder() / "finds.jsonl", NAME)


@cache
def target() -> Vocabulary:
    return replace(store.load(folder() / "aat.jsonl", aat.NAME), release=TARGET_RELEASE)
