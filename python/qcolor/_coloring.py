"""Colorings: made from codes, found, or read from a file."""

from __future__ import annotations

import base64
import json
import os
from collections.abc import Iterable
from functools import cached_property
from typing import Any, SupportsFloat, SupportsIndex

from ._command import Answer, call, call_on_files, flags
from ._errors import Error, NotFound
from ._values import (
    EXACT_FORMAT,
    Word,
    document,
    integer,
    items,
    length_from,
    number_of,
    optional_integer,
    path_text,
)

SQUARE = 2

# The height of the map in a notebook, in pixels. Above this dimension it has more than 16 columns.
MAP_HEIGHT, LARGE_MAP_HEIGHT, MAX_SMALL_DIMENSION = 820, 1000, 8


class Coloring:
    """Sets of words of Q_n^p, one for each color. It need not be proper.

    A word is an integer, a string of n bits, or a vector of n bits. Empty codes are dropped. The
    first question about the coloring runs `qcolor verify`, which answers all of them.
    """

    __module__ = "qcolor"

    def __init__(
        self,
        codes: Iterable[Iterable[Word]],
        dimension: SupportsIndex,
        power: SupportsIndex = SQUARE,
    ) -> None:
        self._dimension = length_from(dimension, "dimension")
        self._power = integer(power, "power")
        if self._power < 1:
            raise Error(f"`power` is {self._power}: give 1 or more")
        given = [items(code, "each code") for code in items(codes, "`codes`")]
        listed = [[number_of(word, self._dimension) for word in code] for code in given if code]
        self._codes: list[list[int]] | None = listed
        self._table: dict[str, Any] = {}

    @classmethod
    def _of_json(cls, entry: dict[str, Any]) -> Coloring:
        """From the JSON of `find` or of `verify --with-codes`, whose words need no check."""
        coloring = cls([], entry["dimension"], entry["power"])
        coloring._codes = entry["codes"]
        if entry.get("columns"):
            coloring._table = {key: entry[key] for key in ("power", "columns", "syndrome_colors")}
        return coloring

    def _text(self) -> str:
        if self._codes is None:
            return json.dumps(self._table)
        return document(self._codes, self._dimension, self._power)

    @cached_property
    def _verdict(self) -> dict[str, Any]:
        answer = call("verify", "--json", EXACT_FORMAT, "-", text=self._text())
        verdict: dict[str, Any] = answer.json()["colorings"][0]
        return verdict

    @property
    def dimension(self) -> int:
        """The n of Q_n^p."""
        return self._dimension

    @property
    def power(self) -> int:
        """The p of Q_n^p."""
        return self._power

    @cached_property
    def codes(self) -> list[list[int]] | None:
        """A copy of the words of each color; `None` for a coloring by syndromes with n > 16."""
        return None if self._codes is None else [list(code) for code in self._codes]

    @property
    def columns(self) -> list[int] | None:
        """In a coloring by syndromes, the number that each coordinate adds to the syndrome."""
        return list(self._table["columns"]) if self._table else None

    @property
    def syndrome_colors(self) -> list[int | None] | None:
        """In a coloring by syndromes, the color of each syndrome."""
        return list(self._table["syndrome_colors"]) if self._table else None

    @property
    def sizes(self) -> list[int]:
        """The sizes of the codes, ascending."""
        return list(self._verdict["sizes"])

    @property
    def is_proper(self) -> bool:
        """Whether each word has one color, and no two adjacent words have the same."""
        return bool(self._verdict["valid"])

    @property
    def faults(self) -> list[str]:
        """A sentence for each kind of fault. A proper coloring has none."""
        return list(self._verdict["faults"])

    @property
    def group_order(self) -> int | None:
        """The number of isometries that permute the codes; `None` unless proper and 3 ≤ n ≤ 11."""
        return self._verdict.get("group_order")

    @property
    def generators(self) -> list[str] | None:
        """Generators of that group, such as `((12),0011)`: permute, then add the word."""
        return self._verdict.get("generators")

    @property
    def class_name(self) -> str | None:
        """A name that just the isomorphic colorings share, wherever there is a group order."""
        return self._verdict.get("class")

    def isometry_to(self, other: Coloring) -> str | None:
        """An isometry that maps these codes onto those of `other`, or `None` if there is none."""
        if not isinstance(other, Coloring):
            raise Error(f"{other!r:.60} is no qcolor.Coloring: make one of it")
        files = {"the first": self._text(), "the second": other._text()}
        return call_on_files("compare", "--json", EXACT_FORMAT, files=files).json().get("isometry")

    def __repr__(self) -> str:
        colors = len(self._codes or set(self.syndrome_colors or []) - {None})
        return f"<qcolor.Coloring of Q_{self._dimension}^{self._power} with {colors} colors>"

    def _repr_html_(self) -> str | None:
        """The map, for a notebook. A frame keeps the page's styles and scripts to itself."""
        if self._power != SQUARE or not self._codes or self.class_name is None:
            return None
        page = call_on_files("picture", EXACT_FORMAT, files={"Python": self._text()}).output
        address = f"data:text/html;base64,{base64.b64encode(page.encode()).decode()}"
        height = MAP_HEIGHT if self._dimension <= MAX_SMALL_DIMENSION else LARGE_MAP_HEIGHT
        return (
            f'<iframe src="{address}#{self.class_name}" title="The map of {self.class_name}" '
            f'width="100%" height="{height}" style="border: 0"></iframe>'
        )


def find(
    dimension: SupportsIndex,
    colors: SupportsIndex,
    power: SupportsIndex = SQUARE,
    seed: SupportsIndex = 0,
    seconds: SupportsFloat = 600,
    *,
    threads: SupportsIndex | None = None,
    dir: str | os.PathLike[str] | None = None,
    search: bool = False,
) -> Coloring:
    """Looks for a proper coloring of Q_n^p with at most this many colors, as `qcolor find` does.

    Raises `NotFound` after `seconds` of CPU time, or at once if a known bound rules the coloring
    out and `search` is false. With `dir`, an interrupted search keeps its work there.
    """
    try:
        limit = float(seconds)
    except (TypeError, ValueError):
        raise Error(f"`seconds` must be a number, not {seconds!r:.60}") from None
    options = flags(
        dimension=integer(dimension, "dimension"),
        colors=integer(colors, "colors"),
        power=integer(power, "power"),
        seed=integer(seed, "seed"),
        seconds=limit,
        threads=optional_integer(threads, "threads"),
        dir=None if dir is None else path_text(dir),
    )
    answer = call("find", "--json", *options, *(["--search"] if search else []))
    found = answer.json()
    if not answer.is_yes:
        raise (Error if found["found"] else NotFound)(answer.message)
    if found["codes"] is not None:
        # For the square, each word is followed by its parity bit.
        length = found["dimension"]
        found["codes"] = [[int(word[:length], 2) for word in code] for code in found["codes"]]
    return Coloring._of_json(found)


def read(
    path: str | os.PathLike[str],
    *,
    power: SupportsIndex | None = None,
    format: str | None = None,
) -> list[Coloring]:
    """The colorings in a file of any form that `qcolor verify` reads, proper or not.

    `power` and `format` are its flags. One process reads and checks all the colorings.
    """
    options = flags(power=optional_integer(power, "power"), format=format)
    return verified(call("verify", "--json", "--with-codes", *options, "--", path_text(path)))


def verified(answer: Answer) -> list[Coloring]:
    """The colorings that `verify --json --with-codes` has printed, each with its verdict."""
    colorings = []
    for verdict in answer.json()["colorings"]:
        colorings.append(Coloring._of_json(verdict))
        colorings[-1]._verdict = verdict
    return colorings
