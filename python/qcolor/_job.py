"""Jobs, which classify colorings and keep their results in a directory."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, SupportsIndex

from ._coloring import Coloring, verified
from ._command import call, flags, warn
from ._errors import Error
from ._values import optional_integer, path_text


class Job:
    """The job in a directory: complete, interrupted, or running here or on a cluster."""

    __module__ = "qcolor"

    def __init__(self, dir: str | os.PathLike[str]) -> None:
        self.dir = Path(path_text(dir)).absolute()
        self._name = self.status["job"]

    @property
    def status(self) -> dict[str, Any]:
        """How far the job has come by now: the JSON of `qcolor status`."""
        return call("status", "--json", *flags(dir=self.dir)).json()

    @property
    def report(self) -> dict[str, Any]:
        """Its results by now: the JSON of `qcolor report`. A failed check gives a warning."""
        report = call("report", "--json", *flags(dir=self.dir)).json()
        warn(report["failed_checks"])
        return report

    def colorings(
        self,
        *,
        case: str | None = None,
        group_order: SupportsIndex | None = None,
    ) -> list[Coloring]:
        """The canonical form of each class, or of those with this case and group order.

        Warns if the job is incomplete or only a part, and raises `Error` if it failed a check.
        """
        order = optional_integer(group_order, "group_order")
        export = call("export", "--format=json", *flags(dir=self.dir, case=case, group_order=order))
        if not export.is_yes:
            raise Error(export.message)
        document = export.json()
        if not document["complete"] or document["part"]:
            warn([export.message])
        if not document["colorings"]:
            return []
        return verified(call("verify", "--json", "--with-codes", "-", text=export.output))

    def __repr__(self) -> str:
        return f"<qcolor.Job {self._name} in {self.dir}>"


def run(
    job: str | os.PathLike[str],
    dir: str | os.PathLike[str] | None = None,
    *,
    threads: SupportsIndex | None = None,
    part: str | None = None,
) -> Job:
    """Runs a built-in job or a job file to its end, as `qcolor run` does, and shows its progress.

    An interrupt stops the job with its work kept in `dir`, and the same call resumes it. Without
    `dir`, that is a folder in `qcolor-runs`. `part` is such as "1/100".
    """
    job = path_text(job)
    if dir is None:
        suffix = "" if part is None else f"-part-{part}".replace("/", "-of-")
        dir = Path("qcolor-runs", Path(job).stem + suffix)
    options = flags(dir=path_text(dir), threads=optional_integer(threads, "threads"), part=part)
    answer = call("run", "--json", *options, "--", job)
    if answer.json()["failed_checks"]:
        raise Error(answer.message)
    return Job(dir)
