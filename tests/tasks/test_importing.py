import pytest

from alignment.review.open_workspace import OpenWorkspace
from alignment.tasks import importing
from tests.thesaurus.samples import write


@pytest.mark.parametrize(
    ("file", "terms", "name"),
    [
        ("Finds corrected (2).csv", "oak ash", "finds"),
        ("export.csv", "cup jug axe saw", "finds"),
        ("finds materials.csv", "oak ash cup", "finds-materials"),
    ],
)
def test_a_new_version_is_known_by_its_name_or_its_terms(tmp_path, file, terms, name):
    workspace = OpenWorkspace(tmp_path, tmp_path / "cache")
    importing.import_vocabulary(workspace, [write(tmp_path, "term\ncup\njug\naxe")], "finds")
    assert importing.suggested_name(workspace, [write(tmp_path, "\n".join(["term", *terms.split()]), file)]) == name
