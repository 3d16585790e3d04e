"""Rules, records and vocabularies for the tests of conversion and search."""

import pyoxigraph

from alignment.model.concept import Concept, Label, LinkKind, Parent
from alignment.model.decision import Creator
from alignment.model.vocabulary import Settings, Vocabulary
from alignment.records.crm import converting
from alignment.review import deciding
from alignment.tasks.records import crm
from tests.support import uri

ADA = Creator("Ada")
AAT = "http://vocab.getty.edu/aat/"
BASE = "https://museum.example/"
PREFIXES = {
    "": "http://www.cidoc-crm.org/cidoc-crm/",
    "sci": "http://www.cidoc-crm.org/extensions/crmsci/",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "aat": AAT,
    "r": BASE + "record/",
}
# Table 1 of Gaitanou and Gergatsoulis, with the inverses of its prose in R7 and R9.
TABLE_1 = """R1: /vra/work{X1} -- E24{C1}
R2: $X1/agentSet{Y1} -- $C1->P108B->E12{J1}
R3: $Y1/agent[name/@type="personal"]{Y5} -- $J1->P14{S2}->E21{J5}
R4: $Y1/agent[name/@type="corporate"]{Y10} -- $J1->P14{S3}->E40{J10}
R5: $Y1/agent[name/@type="family"]{Y15} -- $J1->P14{S4}->E74{J15}
R6: $Y5|$Y10|$Y15/name* -- $J5|$J10|$J15->P131->E82
R7: $Y5|$Y10|$Y15/culture* -- $J5|$J10|$J15->P107B->E74
R8: $Y5|$Y10|$Y15/role* -- $S2|$S3|$S4->P14.1->E55
R9: $Y5/dates[@type="life"]/earliestDate* -- $J5->P98B->E67->P4->E52->P78->E50
R10: $Y5/dates[@type="life"]/latestDate* -- $J5->P100B->E69->P4->E52->P78->E50
"""
JEFFERSON = """<vra><work id="w_4"><agentSet><agent>
<name type="personal" vocab="ULAN" refid="500017255">Jefferson, Thomas</name><role>author</role>
<culture>American</culture><dates type="life"><earliestDate>1743</earliestDate><latestDate>1826</latestDate></dates>
</agent></agentSet><titleSet><title>Declaration of Independence</title></titleSet></work></vra>"""


def write(folder, name, text):
    (path := folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def find(number, kind, rest="", version="3.00"):
    """An RA record."""
    code = f"<CD><TSK>RA</TSK><NCT><NCTR>01</NCTR><NCTN>{number:08}</NCTN></NCT></CD>"
    return f'<RA version="{version}">{code}<OG><OGT><OGTD>{kind}</OGTD></OGT></OG>{rest}</RA>'


class Converted:
    def __init__(self, workspace, folder, sources, rules, suffix=".ttl", **options):
        """`sources` are paths or XML; `rules` is a name or MDL."""
        sources = [sources] if isinstance(sources, str) else sources
        paths = [write(folder, f"{n}.xml", x) if isinstance(x, str | bytes) else x for n, x in enumerate(sources)]
        rules = rules if rules in converting.SHIPPED else write(folder, "rules.mdl", rules)
        self.path, self.store = folder / f"out{suffix}", pyoxigraph.Store()
        self.report = crm.convert(workspace, paths, rules, self.path, converting.Options(base_uri=BASE, **options))
        self.store.load(path=self.path)

    def ask(self, variables, pattern):
        """Sorted rows; plain values if there is one variable."""
        rows = self.store.query(f"SELECT {variables} WHERE {{ {pattern} }}", prefixes=PREFIXES)
        found = sorted(tuple(each.value if each else "" for each in row) for row in rows)
        return [row[0] if len(row) == 1 else row for row in found]

    @property
    def triples(self):
        return {str(quad) for quad in self.store}


def vocabulary(name, concepts, lang="en", uris=None, **fields):
    """From {label: its parent's label, or (label, kind)}. `fields` gives {label: value} for a concept's field."""

    def of(label):
        return (uris or {}).get(label, uri(name, label))

    built = {}
    for label, above in concepts.items():
        above = (above, LinkKind.KIND) if isinstance(above, str) else above
        own = {field: values[label] for field, values in fields.items() if label in values}
        parents = (Parent(of(above[0]), above[1]),) if above else ()
        built[of(label)] = Concept(of(label), **{"labels": (Label(label, lang),), "parents": parents, **own})
    return Vocabulary(name, built, Settings(language=lang))


def decide(workspace, name, source, verdict, target=None, **options):
    review = workspace.review(name)
    review.record([deciding.resolve(review, source, verdict, target, ADA, **options)])
