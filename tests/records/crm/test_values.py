import pytest

from alignment.records.crm import authorities, values


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [
        ("76", "0076-01-01", "0076-12-31"),
        ("-0363", "-0363-01-01", "-0363-12-31"),
        ("2004-02", "2004-02-01", "2004-02-29"),
        ("1996-07-04", "1996-07-04", "1996-07-04"),
        ("1988/00/00", "1988-01-01", "1988-12-31"),
        ("1985-1987", "1985-01-01", "1987-12-31"),
        ("700 a.C", "-0700-01-01", "-0700-12-31"),
        ("VII secolo a.C.", "-0700-01-01", "-0601-12-31"),
        ("secc. XVI/ XIII a.C", "-1600-01-01", "-1201-12-31"),
        ("sec. I a.C./ I d.C.", "-0100-01-01", "0100-12-31"),
        ("sec. XIX", "1801-01-01", "1900-12-31"),
    ],
)
def test_dates(text, first, last):
    assert values.bounds(text) == (f"{first}T00:00:00", f"{last}T23:59:59")


@pytest.mark.parametrize("text", ["present", "età del Bronzo", "2001-02-30", "01/02/2024", "1985-87", "²", "sec.", ""])
def test_no_date_is_guessed(text):
    assert values.bounds(text) is None


def test_numbers():
    cases = {"5,7": "5.7", "35 1/4": "35.25", "0,125": "0.125", "20/2": "10", "1,200": None, "1/0": None, "3x4": None}
    assert {text: values.number(text) for text in cases} == cases


@pytest.mark.parametrize(
    ("vocab", "refid", "uri"),
    [
        ("AAT", "300053162", "aat/300053162"),
        ("aAt ", " http://vocab.getty.edu/page/aat/300053162", "aat/300053162"),
        ("ulan", "500017255", "ulan/500017255"),
        ("Getty TGN", "tgn:7000457", "tgn/7000457"),
    ],
)
def test_getty_ids(vocab, refid, uri):
    assert authorities.reference(vocab, refid).uri == f"http://vocab.getty.edu/{uri}"
