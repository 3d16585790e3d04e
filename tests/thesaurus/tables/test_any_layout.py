"""A vocabulary comes back the same from any layout, or with a question. It never differs in silence."""

import pytest

from alignment.thesaurus import importing
from alignment.thesaurus.tables.questions import UnclearTable
from alignment.thesaurus.tables.recipe import Recipe
from tests.thesaurus.samples import edges
from tests.thesaurus.tables import layouts

SEEDS = 12


@pytest.mark.parametrize("layout", layouts.LAYOUTS)
def test_the_same_or_a_question(tmp_path, layout):
    unasked = 0
    for seed in range(SEEDS):
        files, tree = layouts.written(layout, seed, tmp_path)
        try:
            reading = importing.read(files, "v", "en")
            unasked += 1
        except UnclearTable as question:
            (right,) = (each for each in question.alternatives if edges(each.vocabulary) == tree)
            reading = importing.read(files, "v", "en", Recipe(sheets=(right.correction,)))
        assert edges(reading.vocabulary) == tree, seed
        assert edges(importing.read(files, "v", recipe=reading.recipe).vocabulary) == tree, seed
    # With its columns shuffled, a row for each relation reads the wrong way round in half of the files.
    assert unasked >= SEEDS * (0.25 if "relation" in layout else 0.5)
