"""A map drawn from coordinates alone: a grid, a scale bar and marks. Crowded places get a closer map of their own."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from alignment.records.archive.naming import Tiddler, title_list
from alignment.records.archive.tiddlers import as_json, made

WIDTH, HEIGHT = 640, 400
_MARGIN, _APART = 44, 24
_KM_PER_DEGREE = 111.2
_SMALLEST_SPAN = 0.002  # degrees; about 200 m


class Point(NamedTuple):
    title: str
    label: str
    latitude: float
    longitude: float


class _Frame:
    """An equirectangular projection that fits some points, true to scale at their middle."""

    def __init__(self, points: Sequence[Point]) -> None:
        latitudes, longitudes = [x.latitude for x in points], [x.longitude for x in points]
        self.latitude, self.longitude = ((min(x) + max(x)) / 2 for x in (latitudes, longitudes))
        self.narrowing = max(math.cos(math.radians(self.latitude)), 0.05)
        tall, wide = (max(max(x) - min(x), _SMALLEST_SPAN) for x in (latitudes, longitudes))
        self.scale = min((HEIGHT - 2 * _MARGIN) / tall, (WIDTH - 2 * _MARGIN) / wide / self.narrowing)

    def x(self, longitude: float) -> float:
        return round(WIDTH / 2 + (longitude - self.longitude) * self.scale * self.narrowing, 1)

    def y(self, latitude: float) -> float:
        return round(HEIGHT / 2 - (latitude - self.latitude) * self.scale, 1)

    def lines(self) -> Iterator[dict[str, object]]:
        for value in _steps(self.latitude, HEIGHT / self.scale):
            y = self.y(value)
            if abs(value) <= 90 and 14 < y < HEIGHT - 40:
                yield {"path": f"M0 {y}H{WIDTH}", "x": 4, "y": y - 4, "text": _degrees(value, "NS")}
        for value in _steps(self.longitude, WIDTH / self.scale / self.narrowing):
            x = self.x(value)
            if abs(value) <= 180 and 60 < x < WIDTH - 60:
                yield {"path": f"M{x} 0V{HEIGHT}", "x": x + 4, "y": 14, "text": _degrees(value, "EW")}

    def bar(self) -> dict[str, object]:
        km = _round_number(140 / self.scale * _KM_PER_DEGREE)
        path = f"M12 {HEIGHT - 16}v6h{km / _KM_PER_DEGREE * self.scale:.1f}v-6"
        return {"path": path, "x": 16, "y": HEIGHT - 16, "text": f"{km:g} km" if km >= 1 else f"{km * 1000:g} m"}


def panels(points: Sequence[Point], title: str, label: str, kind: str = "view") -> Iterator[Tiddler]:
    frame = _Frame(points)
    crowds: list[tuple[float, float, list[Point]]] = []
    for point in points:
        x, y = frame.x(point.longitude), frame.y(point.latitude)
        near = next((members for a, b, members in crowds if math.hypot(a - x, b - y) < _APART), None)
        if near is None:
            crowds.append((x, y, near := []))
        near.append(point)
    marks = []
    for number, (x, y, members) in enumerate(sorted(crowds, key=lambda each: -len(each[2])), 1):
        mark = {"x": x, "y": y, "text": number, "to": members[0].title, "tip": members[0].label}
        if len(members) < len(points) and len({each[2:] for each in members}) > 1:
            tip = f"{len(members):,} places close together"
            marks.append(mark | {"to": f"{title}/{number}", "tip": tip, "closer": "yes"})
            yield from panels(members, f"{title}/{number}", f"Map of {tip}", "part")
        else:
            marks.append(mark | {"places": title_list(each.title for each in members)})
    drawing = {"lines": list(frame.lines()), "bar": frame.bar(), "marks": marks}
    yield made(title, kind, label, map=as_json(drawing))


def _round_number(most: float) -> float:
    """The largest 1, 2 or 5 times a power of ten that is no more."""
    power = 10.0 ** math.floor(math.log10(most))
    return max(each * power for each in (1, 2, 5) if each * power <= most * 1.0001)


def _steps(middle: float, span: float) -> list[float]:
    step = _round_number(span / 3)
    return [
        round(n * step, 6)
        for n in range(math.ceil((middle - span / 2) / step), math.floor((middle + span / 2) / step) + 1)
    ]


def _degrees(value: float, sides: str) -> str:
    return f"{abs(value):.9g}° {sides[value < 0]}"
