"""Draws job files, and compares their estimates and their progress with what a run then takes.

Usage: own_jobs.py QCOLOR SEED COUNT

Each job is estimated, and then runs on one thread for at most two CPU minutes. A line for each job
and a summary go to standard output.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

MAX_SECONDS = 120
POLL_SECONDS = 1.0

# For each length, the fewest colors and the greatest size of a code.
FEWEST_COLORS = {7: 8, 8: 8, 9: 13, 10: 14}
LARGEST_SIZE = {7: 8, 8: 16, 9: 20, 10: 40}


@dataclass
class Sighting:
    """What `status` showed after some CPU time."""

    cpu_seconds: float
    progress: float
    cpu_seconds_left: float | None


@dataclass
class Run:
    sightings: list[Sighting] = field(default_factory=list)
    # The CPU time of the whole job, if it ended.
    cpu_seconds: float | None = None
    is_refused: bool = False


def draw_sizes(draws: random.Random, length: int, colors: int) -> list[int]:
    """Takes the surplus words from a few codes of the greatest size."""
    sizes = [LARGEST_SIZE[length]] * colors
    surplus = sum(sizes) - 2 ** (length - 1)
    small = surplus // (LARGEST_SIZE[length] - 1) + draws.randint(1, 3)
    while sum(sizes) > 2 ** (length - 1):
        sizes[draws.choice([place for place in range(small) if sizes[place] > 1])] -= 1
    return sizes


def draw_generator(draws: random.Random, length: int) -> str:
    cycle = draws.choice([2, 2, 3, 4])
    places = draws.sample(range(1, length + 1), cycle * draws.randint(1, length // cycle))
    cycles = [places[start : start + cycle] for start in range(0, len(places), cycle)]
    flips = draws.sample(range(length), 2 * draws.randint(0, length // 2))
    permutation = "".join(f"({','.join(map(str, cycle))})" for cycle in cycles)
    return f"({permutation},{''.join(str(int(place in flips)) for place in range(length))})"


def draw_job(draws: random.Random, length: int) -> str:
    colors = FEWEST_COLORS[length] + draws.choice([0, 0, 1, 2])
    sizes = draw_sizes(draws, length, colors)
    lines = ['name = "drawn"', f"length = {length}", "[[case]]"]
    lines.append(draws.choice([f"sizes = {sizes}", f"colors = {colors}"]))
    if draws.random() < 0.5:
        lines.append(f"fixed_code = {{ size = {draws.choice(sizes)} }}")
    orders = f"orders = [{draws.choice([2, 3, 4, 5, 6, 7, 8, 9])}]"
    generators = f'generators = ["{draw_generator(draws, length)}"]'
    lines.append(f"group = {{ {draws.choice([orders, orders, generators])} }}")
    return "\n".join(lines)


def ask(*command: str) -> dict[str, Any] | None:
    """Returns the JSON that a command prints, or None if it fails."""
    done = subprocess.run([*command, "--json"], capture_output=True, check=False)
    return json.loads(done.stdout) if done.returncode == 0 else None


def watch(qcolor: str, file: str, folder: str) -> Run:
    command = [qcolor, "run", file, "--dir", folder, "--threads", "1"]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    run = Run()
    while process.poll() is None:
        time.sleep(POLL_SECONDS)
        # The fields after the name of the program. The twelfth and the next are its CPU time.
        stat = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
        used = (int(stat[11]) + int(stat[12])) / os.sysconf("SC_CLK_TCK")
        status = ask(qcolor, "status", folder)
        if status and not status["complete"]:
            run.sightings.append(Sighting(used, status["progress"], status["eta_seconds"]))
        if used > MAX_SECONDS:
            process.kill()
            process.wait()
            return run
    status = ask(qcolor, "status", folder)
    run.is_refused = process.returncode != 0
    run.cpu_seconds = status["cpu_seconds"] if status and not run.is_refused else None
    return run


def misleads(sighting: Sighting, total: float) -> bool:
    """Whether it is far too hopeful for a job that takes at least `total` CPU seconds."""
    left = total - sighting.cpu_seconds
    is_far_from_end = sighting.cpu_seconds < total / 100
    eta = sighting.cpu_seconds_left
    is_far_too_soon = eta is not None and left > 10 * max(eta, POLL_SECONDS)
    return is_far_too_soon or (is_far_from_end and sighting.progress > 0.05)


def main(qcolor: str, seed: int, count: int) -> None:
    draws = random.Random(seed)
    verdicts: list[str] = []
    misleading = 0
    while len(verdicts) < count:
        job = draw_job(draws, 7 + len(verdicts) % 4)
        with tempfile.TemporaryDirectory() as scratch:
            file = f"{scratch}/job.toml"
            Path(file).write_text(job)
            estimate = ask(qcolor, "estimate", file)
            if estimate is None or (run := watch(qcolor, file, f"{scratch}/job")).is_refused:
                continue
        low, high = estimate["low"], estimate["high"]
        if run.cpu_seconds is None:
            verdict, total = "long", max(low, MAX_SECONDS)
        else:
            total = run.cpu_seconds
            verdict = "inside" if low <= total <= high else "outside"
            verdict = verdict if estimate["reliable"] else "unreliable"
        verdicts.append(verdict)
        misleading += any(misleads(sighting, total) for sighting in run.sightings)
        shown = max((sighting.progress for sighting in run.sightings), default=0)
        etas = [one.cpu_seconds_left for one in run.sightings if one.cpu_seconds_left is not None]
        print(
            f"{verdict:10} {total:9.3g} s, estimate {low:.3g} to {high:.3g}, showed up to "
            f"{shown:.1%}, least ETA {min(etas, default=None)}: {'; '.join(job.splitlines()[1:])}",
            flush=True,
        )
    print({verdict: verdicts.count(verdict) for verdict in sorted(set(verdicts))})
    print(f"Jobs whose progress or ETA misled: {misleading}")


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
