"""Jobs: their results, their progress, and interrupts."""

import io
import signal
import sys

import pytest

import qcolor


def test_the_main_job_has_the_five_classes_of_the_paper(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    job = qcolor.run("2x18+11x20")
    assert (job.report["classes"], job.status["complete"]) == (5, True)
    colorings = qcolor.Job("qcolor-runs/2x18+11x20").colorings()
    facts = [(c.is_proper, c.sizes, c.group_order) for c in colorings]
    assert facts == 5 * [(True, 2 * [18] + 11 * [20], 4)]
    assert len({c.class_name for c in colorings}) == 5
    assert job.colorings(group_order=48) == []
    with pytest.raises(qcolor.Error, match="has no case `other`"):
        job.colorings(case="other")


class InterruptedAtProgress(io.StringIO):
    """A user who interrupts Python alone, on seeing the first line of progress."""

    def write(self, text):
        super().write(text)
        if text.strip():
            signal.raise_signal(signal.SIGINT)


def test_an_interrupt_stops_the_job_and_keeps_its_work(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stderr", InterruptedAtProgress())
    # A shell starts its background jobs with this signal ignored.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        qcolor.run("paper", dir=tmp_path / "paper", threads=1)
    signal.signal(signal.SIGINT, handler)

    job = qcolor.Job(tmp_path / "paper")
    status = job.status
    assert not status["complete"] and not status["coordinator_running"]
    assert status["units"]["done"] > 0
    with pytest.warns(qcolor.Warning, match="INCOMPLETE"):
        job.colorings()
