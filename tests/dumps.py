"""Tiny files in the formats of Getty's dump and of NLTK's wordnet packages."""

import zipfile

AAT = "http://vocab.getty.edu/aat/"
GVP = "http://vocab.getty.edu/ontology#"
XL = "http://www.w3.org/2008/05/skos-xl#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
SKOS = "http://www.w3.org/2004/02/skos/core#"

# id, type, English term, parent
RECORDS = [
    ("300264092", "Facet", "Objects Facet", None),
    ("300024841", "Concept", "tools", "300264092"),
    ("300023119", "Concept", "anvils (tools)", "300024841"),
    ("300024823", "Concept", "hammers (tools)", "300024841"),
    ("300417701", "Concept", "gifts (object genre)", "300264092"),
    ("300264091", "Facet", "Materials Facet", None),
    ("300412103", "Concept", "poison", "300264091"),
]
_ANVILS = f"<{AAT}300023119>"
# For `write_dump`: what Getty says about anvils beyond their names.
REMARKS = {
    "2Terms": f"""{_ANVILS} <{XL}altLabel> <{AAT}term/1-en> .
<{AAT}term/1-en> <{XL}literalForm> "stithies"@en .
<{AAT}term/1-en> <{GVP}historicFlag> <http://vocab.getty.edu/historic/historic> .
{_ANVILS} <{XL}altLabel> <{AAT}term/2-en> .
<{AAT}term/2-en> <{XL}literalForm> "dull blocks"@en .
<{AAT}term/2-en> <http://www.w3.org/2000/01/rdf-schema#comment> "Now considered pejorative." .
{_ANVILS} <{XL}altLabel> <{AAT}term/3-en> .
<{AAT}term/3-en> <{XL}literalForm> "anvil"@en .
<{AAT}term/3-en> <{GVP}historicFlag> <http://vocab.getty.edu/historic/currentAndHistoric> .
""",
    "AssociativeRels": f"""{_ANVILS} <{GVP}aat2100_distinguished_from> <{AAT}300024823> .
{_ANVILS} <{GVP}aat2826_used_with> <{AAT}300024841> .
""",
    "WikidataAlignment": f"{_ANVILS} <{SKOS}exactMatch> <https://www.wikidata.org/entity/Q1> .\n",
    "LCSHAlignment": f"{_ANVILS} <{SKOS}closeMatch> <http://id.loc.gov/authorities/subjects/sh1> .\n",
}
# offset, English words, gloss, hypernym, words of other languages
SYNSETS = [
    ("00000001", "tool", "a thing to work with", None, {"ita": "utensile"}),
    ("00000002", "anvil", "a tool on which metal is beaten", "00000001", {"ita": "incudine", "deu": "Amboss"}),
    ("00000003", "hammer", "a tool for striking", "00000001", {"spa": "martillo", "deu": "Hammer"}),
    ("00000004", "poison", "a material that harms", None, {"deu": "Gift"}),
    ("00000005", "stone", "a piece of rock", None, {"deu": "Stein"}),
]


def write_dump(path, records=RECORDS, **more):
    """`more` adds lines to the file of that name."""
    files = {"1Subjects": "", "2Terms": "", "HierarchicalRels": ""}
    for number, kind, term, parent in records:
        node = f"<{AAT}term/{number}-en>"
        files["1Subjects"] += f"<{AAT}{number}> <{RDF}type> <{GVP}{kind}> .\n"
        files["2Terms"] += f'<{AAT}{number}> <{GVP}prefLabelGVP> {node} .\n{node} <{XL}literalForm> "{term}"@en .\n'
        if parent:
            files["HierarchicalRels"] += f"<{AAT}{number}> <{GVP}broaderPreferred> <{AAT}{parent}> .\n"
    with zipfile.ZipFile(path, "w") as archive:
        for name in {**files, **more}:
            archive.writestr(f"AATOut_{name}.nt", files.get(name, "") + more.get(name, ""))
    return path


def write_wordnets(folder):
    folder.mkdir(exist_ok=True)
    with zipfile.ZipFile(folder / "wordnet.zip", "w") as archive:
        data = index = ""
        for offset, word, gloss, above, _ in SYNSETS:
            data += f"{offset} 06 n 01 {word} 0 {f'001 @ {above} n 0000' if above else '000'} | {gloss}\n"
            index += f"{word} n 1 0 1 0 {offset}\n"
        for name in ("noun", "adj", "verb"):
            archive.writestr(f"wordnet/data.{name}", data if name == "noun" else "")
            archive.writestr(f"wordnet/index.{name}", index if name == "noun" else "")
    packages = {"omw-1.4": ("x/wn-data", ("ita", "spa")), "extended_omw": ("wikt/wn-wikt", ("deu",))}
    for package, (prefix, languages) in packages.items():
        with zipfile.ZipFile(folder / f"{package}.zip", "w") as archive:
            for lang in languages:
                lines = (f"{each[0]}-n\t{lang}:lemma\t{each[4][lang]}\n" for each in SYNSETS if lang in each[4])
                archive.writestr(f"{package}/{prefix}-{lang}.tab", "".join(lines))
    return folder
