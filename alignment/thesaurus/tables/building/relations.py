"""Rows that each state one relation: the row's term, a word such as BT or UF, and the other term."""

from alignment.model.concept import Label
from alignment.thesaurus.tables import headers, keys
from alignment.thesaurus.tables.building.cells import ABSOLUTE, MATCHES, REFERENCES, Cells
from alignment.thesaurus.tables.building.nodes import Node, Nodes
from alignment.thesaurus.tables.table import Table, term_key, tidy


class Relations:
    def __init__(self, table: Table, nodes: Nodes, cells: Cells, scope: str) -> None:
        self.table, self.nodes, self.cells, self.scope = table, nodes, cells, scope
        self.word, self.other, self.other_id = (
            next(iter(table.having(role)), None) for role in ("relation", "other", "other-id")
        )
        self._terms: dict[str, Node] = {}  # by label, where the table has no ids
        self._named: list[tuple[int, str, Label]] = []  # the other terms: row, id and label

    def term(self, text: str) -> Node | None:
        return self._terms.get(term_key(tidy(text)))

    def remember(self, text: str, node: Node) -> None:
        self._terms[term_key(tidy(text))] = node

    def read(self, node: Node, number: int, row: list[str], lang: str) -> None:
        word, text, key = ("" if at is None else tidy(row[at]) for at in (self.word, self.other, self.other_id))
        role = headers.relation(word)
        index = self.other_id if key and (role in REFERENCES or not text) else self.other
        if index is None or not (text or key):
            return
        if not role or (role not in REFERENCES and not text and not self.table.having("about")):
            self.cells.unplaced(node, number, index, f"{word} {text or key}".strip(), "cell-names-no-relation")
        elif role == "synonym" and not text:
            for _, entry in self.nodes.keyed(self.table, index, key) or ():
                if entry:
                    self.cells.put(entry, number, self.table.having("about")[0], self._own(row), lang, "use")
        else:
            self.cells.put(node, number, index, row[index], lang, role)
            if role in REFERENCES and role not in MATCHES and text and self.table.having("label"):
                self._named.append((number, self.nodes.expanded(key), Label(text, lang)))

    def _own(self, row: list[str]) -> str:
        return row[self.table.having("about")[0]]

    def add_missing(self) -> None:
        """A term that only ever stands on the other side is a concept too."""
        own = [node for node in self.nodes.all if node.table is self.table]
        labels, numbers = {node.label.casefold() for node in own}, {keys.number(node.id) for node in own} - {""}
        for number, key, label in self._named:
            place = "" if ABSOLUTE.match(key) else self.scope, key
            if (place in self.nodes.by_id or keys.number(key) in numbers) if key else label.text.casefold() in labels:
                continue
            node = self.nodes.new(self.table, number)
            node.id, node.scope = key, self.scope
            node.add_label(label)
            labels.add(label.text.casefold())
            if key:
                self.nodes.by_id[place] = node
