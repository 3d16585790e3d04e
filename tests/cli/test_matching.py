import csv


def test_match_writes_a_ranked_table_and_evaluate_scores_it(align, tmp_path):
    out = tmp_path / "candidates.tsv"
    assert "terms have candidates" in align("match", "sample", "--top", "2", "--out", out, "--no-embeddings").stdout
    with out.open(encoding="utf-8-sig", newline="") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["source_label"] == "sword"]
    assert [row["rank"] for row in rows] == ["1", "2"]
    assert (rows[0]["target_uri"], rows[0]["relation"]) == ("http://vocab.getty.edu/aat/300037048", "exact")
    assert 1 >= float(rows[0]["confidence"]) > float(rows[1]["confidence"]) >= 0

    gold = tmp_path / "gold.tsv"
    links = {"sword": "300037048", "anvil": "300037222", "nail": "399999999"}
    lines = (f"https://example.org/sample/{name}\tunknown\t{number}\n" for name, number in links.items())
    gold.write_text("source_uri\trelation\taat_id\n" + "".join(lines), "utf-8")
    result = align("evaluate", "sample", "--gold", gold)
    assert result.stdout.split()[:5] == ["scored", "concepts", "2", "hit@1", "50.0%"]
    assert "399999999" in result.stderr


def test_match_says_what_is_missing(align, workspace):
    from tests.support import tree

    workspace.library.save(tree("own", {"anvil": None}))
    assert "align setup" in align("match", "own", fails=True).stderr
    assert "It has: own" in align("match", "other", fails=True).stderr
