"""Checks the colorings named on the command line: python3 check.py q*.txt

A file named qN-pP-K.txt must give each binary word of length N one of K colors, so that two words
of one color differ in more than P places. A line is a color. For P = 2 each word has a parity bit
at its end, which is dropped here.

A file may instead have N `columns`, and `colors` for the numbers from 0 up. The syndrome of a word
is the exclusive or of the columns at its ones, and the word has the color of its syndrome.
"""

import re
import sys
from functools import reduce
from itertools import combinations
from operator import xor
from pathlib import Path


def fault_by_syndromes(
    columns: list[int], table: list[str], n: int, power: int, colors: int
) -> str | None:
    if len(columns) != n:
        return f"it has {len(columns)} columns"
    if len(table) != 2 ** max(columns).bit_length() or not all(map(str.isdigit, table)):
        return "it does not have a color for each syndrome"
    color = [int(entry) for entry in table]
    if len(set(color)) != colors:
        return f"it has {len(set(color))} colors"
    # Changing some places of a word changes its syndrome by the columns of those places.
    for weight in range(1, power + 1):
        for changed in combinations(columns, weight):
            step = reduce(xor, changed)
            for syndrome in range(len(color)):
                if color[syndrome] == color[syndrome ^ step]:
                    return f"the syndromes {syndrome} and {syndrome ^ step} have one color"
    return None


def fault(path: Path) -> str | None:
    name = re.fullmatch(r"q(\d+)-p(\d+)-(\d+)\.txt", path.name)
    if name is None:
        return "its name is not qN-pP-K.txt"
    n, power, colors = map(int, name.groups())
    lines = [line.split() for line in path.read_text().splitlines() if not line.startswith("#")]
    fields = [field for line in lines for field in line]
    if fields[:1] == ["columns"] and "colors" in fields:
        split = fields.index("colors")
        columns = [int(field) for field in fields[1:split]]
        return fault_by_syndromes(columns, fields[split + 1 :], n, power, colors)
    codes = [[word[:-1] if power == 2 else word for word in line] for line in lines if line]
    if len(codes) != colors:
        return f"it has {len(codes)} colors"
    if sorted(word for code in codes for word in code) != [f"{i:0{n}b}" for i in range(2**n)]:
        return f"it does not have each word of length {n} once"
    for code in codes:
        for a, b in combinations(code, 2):
            if sum(x != y for x, y in zip(a, b)) <= power:
                return f"{a} and {b} have one color"
    return None


faults = {name: fault(Path(name)) for name in sys.argv[1:]}
for name, why in faults.items():
    print(f"{name}: {'a proper coloring' if why is None else 'WRONG: ' + why}")
sys.exit(__doc__ if not faults else any(faults.values()))
