"""Finds, checks and classifies colorings of Q_n^p, a power of the hypercube.

Q_n^p joins the binary words of length n at distance p or less. A word is an integer whose highest
bit is coordinate 1. This module runs the command `qcolor`, which does all the mathematics.

>>> import qcolor
>>> qcolor.find(dimension=8, colors=13).is_proper
True
"""

from ._code import Code
from ._coloring import Coloring, find, read
from ._errors import Error, NotFound, Warning
from ._job import Job, run

__all__ = ["Code", "Coloring", "Error", "Job", "NotFound", "Warning", "find", "read", "run"]
