"""Colorings and codes, against published numbers and the definitions."""

import base64
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

import qcolor

PAPER = Path(__file__).parents[2] / "formats/tests/files/paper.tex"
ANTIPODES = [[0, 7], [1, 6], [2, 5], [3, 4]]
HAMMING_CHECKS = [[0, 0, 0, 1, 1, 1, 1], [0, 1, 1, 0, 0, 1, 1], [1, 0, 1, 0, 1, 0, 1]]


def weight(word):
    return bin(word).count("1")


def partition(codes):
    return {frozenset(code) for code in codes}


def image(isometry, codes, dimension):
    """Applies the paper's notation to the words with their parity bits, for n up to 8."""
    cycles, shift = isometry[1:-1].split(",")
    targets = {}
    for cycle in re.findall(r"\d+", cycles):
        targets.update(zip(map(int, cycle), map(int, cycle[1:] + cycle[0])))

    def moved(word):
        ones = [
            i for i, bit in enumerate(f"{word:0{dimension}b}{weight(word) % 2}", 1) if bit == "1"
        ]
        return (sum(1 << dimension + 1 - targets.get(i, i) for i in ones) ^ int(shift, 2)) >> 1

    return partition(map(moved, code) for code in codes)


@pytest.mark.parametrize(("dimension", "colors", "power"), [(8, 13, 2), (7, 16, 3)])
def test_find_gives_a_coloring_by_the_definition(dimension, colors, power):
    found = qcolor.find(dimension=dimension, colors=colors, power=power, seed=0, seconds=600)
    assert sorted(word for code in found.codes for word in code) == list(range(2**dimension))
    assert all(weight(a ^ b) > power for code in found.codes for a in code for b in code if a < b)
    assert (found.is_proper, found.faults, len(found.codes)) == (True, [], colors)
    assert found.sizes == sorted(map(len, found.codes))


def test_a_coloring_by_syndromes_has_codes_only_while_they_are_few(tmp_path):
    path = tmp_path / "hamming.txt"
    tables = [" ".join(map(str, range(2**bits))) for bits in (2, 5)]
    path.write_text("".join(f"columns {table[2:]}\ncolors {table}\n" for table in tables))
    small, large = qcolor.read(path)
    assert (partition(small.codes), small.columns) == (partition(ANTIPODES), [1, 2, 3])
    assert (large.codes, large.syndrome_colors) == (None, list(range(32)))
    assert (large.dimension, large.is_proper, large.sizes) == (31, True, 32 * [2**26])
    assert repr(large) == "<qcolor.Coloring of Q_31^2 with 32 colors>"


def test_find_says_why_it_has_none():
    with pytest.raises(qcolor.NotFound, match="7"):
        qcolor.find(dimension=7, colors=7)
    assert issubclass(qcolor.NotFound, qcolor.Error)


def test_the_papers_coloring_has_its_group_and_its_isometries():
    [paper] = qcolor.read(PAPER)
    assert (paper.sizes, paper.group_order) == ([16] + 12 * [20], 48)
    assert paper.generators
    for generator in paper.generators:
        assert image(generator, paper.codes, 8) == partition(paper.codes)

    other = qcolor.Coloring(image("((1593),110000000)", paper.codes, 8), dimension=8)
    assert other.class_name == paper.class_name
    assert image(paper.isometry_to(other), paper.codes, 8) == partition(other.codes)
    assert paper.isometry_to(qcolor.Coloring(ANTIPODES, 3)) is None


@pytest.mark.parametrize(
    "codes",
    [
        [set(code) for code in ANTIPODES],
        (iter(code) for code in ANTIPODES + [[]]),
        np.array(ANTIPODES, dtype=np.uint8),
        [[f"{word:03b}" for word in code] for code in ANTIPODES],
        np.array(ANTIPODES)[..., None] >> np.array([2, 1, 0]) & 1,
        np.array(ANTIPODES)[..., None] >> np.array([2, 1, 0]) & 1 == 1,
    ],
)
def test_words_may_be_integers_strings_or_vectors(codes):
    coloring = qcolor.Coloring(codes, dimension=np.int64(3))
    assert (partition(coloring.codes), coloring.group_order) == (partition(ANTIPODES), 192)
    assert {type(word) for code in coloring.codes for word in code} == {int}


@pytest.mark.parametrize(
    ("codes", "power", "fault"),
    [
        ([[0, 1], [7, 6], [2, 5], [3, 4]], 2, "000 and 001 clash"),
        (ANTIPODES, 3, "clash"),
        ([range(8)], 2, "clash"),
        ([[0], [3], [5], [6]], 2, "001 is missing"),
        ([[0, 7]], 2, "001 is missing"),
        (ANTIPODES * 2, 2, "000 is repeated"),
    ],
)
def test_a_wrong_coloring_names_its_fault(codes, power, fault):
    wrong = qcolor.Coloring(codes, dimension=3, power=power)
    assert not wrong.is_proper and fault in wrong.faults[0]
    assert (wrong.group_order, wrong.generators, wrong.class_name) == (None, None, None)
    assert wrong._repr_html_() is None


def test_codes_have_their_published_parameters():
    checks = [int("".join(map(str, row)), 2) for row in HAMMING_CHECKS]
    words = [word for word in range(128) if all(weight(word & row) % 2 == 0 for row in checks)]
    listed = qcolor.Code(words, length=7)
    assert (listed.size, listed.distance, listed.group_order) == (16, 3, 2688)
    assert listed.distances == [0, 0, 0, 56, 56, 0, 0, 8]
    assert qcolor.Code(HAMMING_CHECKS, matrix="parity-check").class_name == listed.class_name
    simplex = qcolor.Code(np.array(HAMMING_CHECKS), matrix="generator")
    assert (simplex.size, simplex.distance) == (8, 4)
    # These are words, so there is no warning that they may be a matrix.
    assert qcolor.Code(HAMMING_CHECKS).size == 3
    assert qcolor.Code([1], length=20).distance is None


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: qcolor.Coloring([[8]], 3), "8 is no word of length 3"),
        (lambda: qcolor.Coloring([[-1]], 3), "-1 is no word"),
        (lambda: qcolor.Coloring([[0.5]], 3), "0.5 is no word"),
        (lambda: qcolor.Coloring([[(0, 2, 1)]], 3), "or 3 bits"),
        (lambda: qcolor.Coloring([0, 1, 2, 3], 2), "each code must be a list"),
        (lambda: qcolor.Coloring([], 3).is_proper, "no words"),
        (lambda: qcolor.Coloring([[0]], 30).is_proper, "n goes up to 20"),
        (lambda: qcolor.Coloring([[0, 1]], 3).isometry_to(qcolor.read(PAPER)[0]), "not proper"),
        (lambda: qcolor.Code([0, 7]), "give `length`"),
        (lambda: qcolor.Code([0, 0, 7], 3).size, "twice"),
        (lambda: qcolor.find(dimension=99, colors=3), "99"),
        (lambda: qcolor.find(dimension="8", colors=3), "must be an integer"),
        (lambda: qcolor.read("--help"), "cannot read --help"),
        (lambda: qcolor.read(PAPER, format="prose"), "invalid value 'prose'"),
        (lambda: qcolor.run("no-such-job"), "no-such-job"),
        (lambda: qcolor.Job("no-such-folder"), "no-such-folder"),
    ],
)
def test_every_error_is_ours_and_names_the_cause(mistake, message):
    with pytest.raises(qcolor.Error, match=message):
        mistake()


def test_a_missing_command_is_named(monkeypatch):
    monkeypatch.setenv("QCOLOR_BINARY", "/no/qcolor")
    with pytest.raises(qcolor.Error, match="cannot run /no/qcolor"):
        qcolor.read(PAPER)


def test_thousands_of_colorings_take_one_process(tmp_path, monkeypatch):
    path = tmp_path / "many.txt"
    path.write_text("# 5 colors\n" + 2000 * "000 111\n001 110\n010 101\n011 100\n\n")
    started, popen = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: started.append(a) or popen(*a, **k))
    with pytest.warns(qcolor.Warning, match="states 5 colors") as caught:
        colorings = qcolor.read(path)
    facts = [(c.codes, c.is_proper, c.group_order) for c in colorings]
    assert (facts, len(started)) == (2000 * [(ANTIPODES, True, 192)], 1)
    assert caught[0].filename == __file__


def test_a_notebook_gets_a_page_that_opens_on_the_map():
    [paper] = qcolor.read(PAPER)
    page, name = re.search(r'base64,([^#]*)#([^"]*)"', paper._repr_html_()).groups()
    assert name == paper.class_name and name in base64.b64decode(page).decode()
