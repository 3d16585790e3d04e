"""The report's tables and charts. Whatever is not `Html` is escaped, so a user's text stays text."""

import html
from collections.abc import Iterable, Mapping, Sequence

# Each kind of bar has a pattern as well as a colour, for print in grey and for colour-blind readers.
_FILLS = {
    "decided": ("#17695f", ""),
    "derived": ("#a9d3cc", "M-1 1l2-2M0 6l6-6M5 7l2-2"),
    "no match": ("#c9c4b8", "M0 3h6"),
    "held": ("#e9c46a", "M3 0v6"),
    "disputed": ("#e3a39a", "M0 0l6 6M0 6l6-6"),
    "open": ("#ece8df", ""),
    "objects": ("#8a8478", ""),
    "taken": ("#8a8478", ""),
    "not taken": ("#ece8df", ""),
}


class Html(str):
    """Markup that is safe as it is."""

    __slots__ = ()


def escaped(content: object) -> Html:
    """Numbers get their separators, and the members of a list are joined."""
    if isinstance(content, Html):
        return content
    if isinstance(content, list | tuple):
        return Html("".join(map(escaped, content)))
    return Html(f"{content:,}" if isinstance(content, int) else html.escape(str(content)))


def tag(name: str, *content: object, **attributes: object) -> Html:
    """In an attribute's name, a last underscore is dropped and the others become hyphens."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{html.escape(str(value))}"'
        for key, value in attributes.items()
        if value != ""
    )
    return Html(f"<{name}{written}>{escaped(content)}</{name}>")


def own(text: object) -> Html:
    """A user's text, in its own direction."""
    return tag("bdi", text)


def percent(part: float, whole: float) -> str:
    """Never 100% while something is missing, nor 0% while something is there."""
    share = part / whole if whole else 0
    return ">99%" if 0.99 < share < 1 else "<1%" if 0 < share < 0.01 else f"{share:.0%}"


def patterns() -> Html:
    defined = [
        tag(
            "pattern",
            tag("rect", width=6, height=6, fill=colour),
            tag("path", d=lines, stroke="#25231f", stroke_opacity=0.45),
            id=_id(kind),
            width=6,
            height=6,
            patternUnits="userSpaceOnUse",
        )
        for kind, (colour, lines) in _FILLS.items()
        if lines
    ]
    return tag("svg", tag("defs", defined), class_="patterns", aria_hidden="true")


def bar(parts: Mapping[str, int], whole: int, class_: str = "bar") -> Html:
    """The parts side by side, on a scale on which `whole` is the full width."""
    rectangles, start = [], 0.0
    for kind, number in parts.items():
        if number:
            width = 100 * number / whole
            fill = f"url(#{_id(kind)})" if _FILLS[kind][1] else _FILLS[kind][0]
            size = {"x": f"{start:.2f}%", "width": f"{width:.2f}%", "height": "100%"}
            rectangles.append(tag("rect", tag("title", f"{kind}: {number:,}"), fill=fill, **size))
            start += width
    said = ", ".join(f"{kind} {number:,}" for kind, number in parts.items() if number)
    return tag("svg", rectangles, class_=class_, role="img", aria_label=said or "none")


def swatch(kind: str) -> Html:
    return tag("span", bar({kind: 1}, 1, "swatch"), aria_hidden="true")


def table(
    headers: Sequence[object], rows: Iterable[Sequence[object]], numbers: Sequence[int] = (), class_: str = ""
) -> Html:
    """`numbers` are the columns that are set flush right."""

    def row(name: str, cells: Sequence[object]) -> Html:
        return tag("tr", [tag(name, cell, class_="number" * (at in numbers)) for at, cell in enumerate(cells)])

    return tag(
        "table", tag("thead", row("th", headers)), tag("tbody", [row("td", each) for each in rows]), class_=class_
    )


def _id(kind: str) -> str:
    return "fill-" + kind.replace(" ", "-")
