"""Judges one case of a published set with set-up times. The second checker confirms every plan."""

import json
import subprocess
import sys
from pathlib import Path

import click

from benchmarks.setup_file import SetupLine
from schemas.results.result import Result

OUTCOMES = ("at the best known or better", "proven", "better than the best known", "open")
BESIDE_THE_PEER = ("behind the peer", "ahead of the peer", "the peer at the best known or better", "proven by the peer")


def judge(row: dict[str, str], file: Path, result: Result, peer_seconds: float | None) -> list[str]:
    """Shows the case if it is unproven or differs from the best known, and returns what it counts as."""
    assert result.evaluated
    line, known, bound = SetupLine.read(file.read_text()), int(row["best_known"]), int(row["lower_bound"])
    stations = [[int(step.task) for step in station.steps] for station in result.evaluated.plan]
    _confirm(line, stations, f"our plan for {file}")
    ours, is_proven = len(stations), result.status == "optimal"
    outcomes = dict(zip(OUTCOMES, (ours <= known, is_proven, ours < known, bound < known), strict=True))
    words, theirs = f"{row['file']:<34} {ours} against {known} (bound {bound}), {result.status}", known
    if peer_seconds is not None:
        theirs, is_proven_by_them = _run_the_peer(line, file, peer_seconds)
        beside = (theirs < ours, ours < theirs, theirs <= known, is_proven_by_them)
        outcomes |= dict(zip(BESIDE_THE_PEER, beside, strict=True))
        words += f"; the peer {theirs if theirs <= len(line.times) else 'has no plan'}"
    outcomes["FAILED: proven, although a better plan is known"] = is_proven and min(known, theirs) < ours
    outcomes["below the published bound"] = ours < bound
    if ours != known or theirs < ours or not is_proven:
        click.echo(words)
    if ours < known:
        click.echo("    " + " | ".join(" ".join(map(str, tasks)) for tasks in stations))
    return [what for what, holds in outcomes.items() if holds]


def _run_the_peer(line: SetupLine, file: Path, seconds: float) -> tuple[int, bool]:
    """Without a plan, it counts as more stations than there are tasks."""
    command = [sys.executable, "-m", "benchmarks.peers.didp_setups", str(file), str(seconds)]
    stations, is_proven = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    if stations is None:
        return len(line.times) + 1, False
    _confirm(line, stations, f"the peer's plan for {file}")
    return len(stations), is_proven


def _confirm(line: SetupLine, stations: list[list[int]], whose: str) -> None:
    if faults := line.faults(stations):
        raise click.ClickException(f"The second checker refuses {whose}. {' '.join(faults)}")
