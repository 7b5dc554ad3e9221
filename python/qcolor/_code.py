"""Single codes."""

from __future__ import annotations

from collections.abc import Iterable, Sized
from functools import cached_property
from typing import Any, Literal, SupportsIndex

from ._command import call
from ._errors import Error
from ._values import EXACT_FORMAT, Word, document, items, length_from, number_of, spelled


class Code:
    """A set of binary words of one length.

    A word is an integer, a string of bits, or a vector of bits. `length` may be left out unless the
    words are integers. With `matrix`, they are the rows of that matrix of a linear code.
    """

    __module__ = "qcolor"

    def __init__(
        self,
        words: Iterable[Word],
        length: SupportsIndex | None = None,
        *,
        matrix: Literal["generator", "parity-check"] | None = None,
    ) -> None:
        rows = items(words, "a code")
        if not rows:
            raise Error("the code is empty: give at least one word or row")
        if length is None:
            if not isinstance(rows[0], Sized):
                raise Error("integers do not show the length of their words: give `length`")
            length = len(rows[0])
        self._length = length_from(length, "length")
        numbers = [number_of(row, self._length) for row in rows]
        if matrix is None:
            self._format, self._text = EXACT_FORMAT, document([numbers], self._length)
        elif matrix in ("generator", "parity-check"):
            self._format = f"--format={matrix},binary"
            self._text = "\n".join(spelled(numbers, self._length))
        else:
            raise Error(f"`matrix` is {matrix!r}: give 'generator' or 'parity-check'")

    @cached_property
    def _verdict(self) -> dict[str, Any]:
        answer = call("verify", "--code", "--json", self._format, "-", text=self._text)
        verdict: dict[str, Any] = answer.json()["codes"][0]
        return verdict

    @property
    def length(self) -> int:
        """The number of bits in a word."""
        return self._length

    @property
    def size(self) -> int:
        """The number of words."""
        return int(self._verdict["size"])

    @property
    def distance(self) -> int | None:
        """The least distance between two words, or `None` if there is only one."""
        return self._verdict.get("distance")

    @property
    def distances(self) -> list[int]:
        """The number of unordered pairs of words at each distance from 0 to the length."""
        return list(self._verdict["distances"])

    @property
    def group_order(self) -> int | None:
        """The number of isometries that keep the code; `None` past length 11, or 12 if even."""
        return self._verdict.get("group_order")

    @property
    def generators(self) -> list[str] | None:
        """Generators of that group, such as `((12),0011)`: permute, then add the word."""
        return self._verdict.get("generators")

    @property
    def class_name(self) -> str | None:
        """A name that just the equivalent codes share, wherever there is a group order."""
        return self._verdict.get("class")

    def __repr__(self) -> str:
        return f"<qcolor.Code of length {self._length}>"
