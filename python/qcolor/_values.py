"""Takes numbers, words and paths from Python, NumPy and Sage, and writes them for the command."""

from __future__ import annotations

import json
import operator
import os
from collections.abc import Iterable, Sequence
from typing import Any, SupportsIndex, Union

from ._errors import Error

# An integer, a string such as "0110", or a vector of bits. Coordinate 1 comes first.
Word = Union[SupportsIndex, Iterable[Any]]

# Longer words are past every limit of the command.
MAX_LENGTH = 64

# Reads the text of `document` with nothing left to detect.
EXACT_FORMAT = "--format=json,binary,words"


def integer(value: SupportsIndex, name: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise Error(f"`{name}` must be an integer, not {value!r:.60}") from None


def optional_integer(value: SupportsIndex | None, name: str) -> int | None:
    return None if value is None else integer(value, name)


def path_text(path: str | os.PathLike[str]) -> str:
    try:
        return os.fsdecode(path)
    except TypeError:
        raise Error(f"{path!r:.60} is no path: give a string or a pathlib.Path") from None


def length_from(value: SupportsIndex, name: str) -> int:
    length = integer(value, name)
    if not 1 <= length <= MAX_LENGTH:
        raise Error(f"`{name}` is {length}: give the number of bits in a word")
    return length


def items(values: Any, what: str) -> list[Any]:
    try:
        return list(values)
    except TypeError:
        raise Error(f"{what} must be a list or another iterable, not {values!r:.60}") from None


def number_of(word: Any, length: int) -> int:
    """The word as an integer, whose highest bit is coordinate 1."""
    try:
        number = operator.index(word)
    except TypeError:
        return number_of_bits(word, length)
    if not 0 <= number < 1 << length:
        raise Error(f"{number} is no word of length {length}: give 0 to {(1 << length) - 1}")
    return number


def number_of_bits(word: Any, length: int) -> int:
    try:
        # By equality, the elements of GF(2) and NumPy's booleans are bits too.
        bits = word if isinstance(word, str) else "".join(str([0, 1].index(bit)) for bit in word)
    except (TypeError, ValueError):
        bits = ""
    if len(bits) != length or bits.strip("01"):
        raise Error(f"{word!r:.60} is no word of length {length}: give an integer or {length} bits")
    return int(bits, 2)


def spelled(words: Iterable[int], length: int) -> list[str]:
    return [f"{word:0{length}b}" for word in words]


def document(codes: Iterable[Sequence[int]], length: int, power: int | None = None) -> str:
    """Codes in the JSON of `qcolor export`."""
    coloring = {"power": power, "codes": [spelled(code, length) for code in codes]}
    return json.dumps({"version": 1, "colorings": [coloring]})
