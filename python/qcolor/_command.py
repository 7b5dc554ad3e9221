"""Runs the command `qcolor`, shows its progress, and passes on its warnings and errors."""

from __future__ import annotations

import functools
import importlib.metadata
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._errors import Error, Warning

# The exit status of a command whose answer is no. Any higher one is an error.
ANSWER_IS_NO = 1

LOG_LINE = re.compile(
    r"\S+Z +(?P<level>[A-Z]+) (?P<text>.*?)(?P<counts> workers=\d+ units_done=\d+)?"
)


@dataclass
class Answer:
    """What a command has printed."""

    is_yes: bool
    output: str
    # Standard error, without progress and warnings.
    message: str

    def json(self) -> dict[str, Any]:
        if not self.output:
            raise Error(self.message)
        document: dict[str, Any] = json.loads(self.output)
        return document


def binary() -> str:
    """The path of the command: `QCOLOR_BINARY`, or else the one that came with this module."""
    path = os.environ.get("QCOLOR_BINARY") or installed_binary() or shutil.which("qcolor")
    if path is None:
        raise Error("the command `qcolor` is missing: install the wheel, or set QCOLOR_BINARY")
    return os.path.abspath(path) if os.sep in path else path


@functools.cache
def installed_binary() -> str | None:
    """A notebook's kernel often runs without its environment on the path, so this asks pip."""
    site = Path(__file__).parents[1]
    records = importlib.metadata.distributions(name="qcolor", path=[str(site)])
    files = [file for record in records for file in record.files or [] if file.name == "qcolor"]
    # With `pip install --target` the command is not where the record says.
    paths = [site / "bin" / "qcolor", *(Path(str(file.locate())) for file in files)]
    return next((str(path) for path in paths if path.is_file()), None)


def flags(**values: object) -> list[str]:
    """A flag for each value but `None`. With `=`, no value can be taken for another flag."""
    given = {name: value for name, value in values.items() if value is not None}
    return [f"--{name.replace('_', '-')}={value}" for name, value in given.items()]


def call(*arguments: str, text: str = "", folder: str | None = None) -> Answer:
    """Runs the command in `folder`, with `text` as its standard input."""
    # Files cannot fill up as pipes do, so only standard error must be read while it runs.
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as sink:
        source.write(text.encode())
        source.seek(0)
        try:
            process = subprocess.Popen(
                [binary(), *arguments],
                stdin=source,
                stdout=sink,
                stderr=subprocess.PIPE,
                cwd=folder,
                encoding="utf-8",
                errors="replace",
            )
        except (OSError, ValueError) as error:
            raise Error(f"cannot run {binary()}: {error}") from error
        with process:
            try:
                message = follow(process.stderr or [])
            except BaseException:
                # The command hands back its work, stores it, and ends within two seconds.
                process.send_signal(signal.SIGINT)
                process.communicate()
                raise
        if not 0 <= process.returncode <= ANSWER_IS_NO:
            raise Error(message or f"qcolor ended with the status {process.returncode}")
        sink.seek(0)
        return Answer(process.returncode == 0, sink.read().decode(), message)


def call_on_files(*arguments: str, files: dict[str, str]) -> Answer:
    """Runs the command on new files with these names and texts. Its messages use the names."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text, encoding="utf-8")
        return call(*arguments, *files, folder=folder)


def follow(lines: Iterable[str]) -> str:
    """Reads standard error to its end, and returns what is neither progress nor a warning."""
    kept, progress = [], Progress()
    try:
        for line in map(str.rstrip, lines):
            log = LOG_LINE.fullmatch(line)
            if log and log["counts"]:
                progress.show(log["text"])
            elif line.startswith("warning: "):
                progress.clear()
                warn([line.removeprefix("warning: ")])
            elif not log:
                kept.append(line.removeprefix("error: "))
            elif log["level"] != "INFO":
                kept.append(log["text"])
    finally:
        progress.clear()
    return "\n".join(kept).strip()


def warn(sentences: Sequence[str]) -> None:
    """Warns at the line that called this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals["__name__"].startswith(("qcolor.", "functools")):
        frame, level = frame.f_back, level + 1
    for sentence in sentences:
        warnings.warn(sentence, Warning, stacklevel=level)


class Progress:
    """One line that is rewritten, in a terminal or a notebook. A log gets a line each time."""

    def __init__(self) -> None:
        self.width = 0

    def show(self, text: str) -> None:
        if sys.stderr.isatty():
            text = text[: shutil.get_terminal_size().columns - 1]
        elif "ipykernel" not in sys.modules:
            print(text, file=sys.stderr, flush=True)
            return
        print(f"\r{text:{self.width}}", end="", file=sys.stderr, flush=True)
        self.width = len(text)

    def clear(self) -> None:
        if self.width:
            print(f"\r{'':{self.width}}\r", end="", file=sys.stderr, flush=True)
            self.width = 0
