"""Runs dlbp and its peers on the same requests, one after another, with equal time and threads."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

import click
import psutil

from benchmarks.generator import Document
from benchmarks.kinds import BY_DEFAULT, KINDS
from benchmarks.layout_generator import on_layout
from benchmarks.one import PEERS, PRODUCT
from benchmarks.run import Run
from benchmarks.summary import Trial, table
from schemas.readers.alb import parse_alb

Case = tuple[str, str, Document, dict[str, Document]]  # its set, its name, a request, and simpler ones to solve too
_METHODS = (
    "beam",
    "annealing",
    "exact_beam",
    "shapes",
    "counts",
    "full_model",
    "straight_line",
    "best_first",
    "by_product",
)
_OVERTIME_SECONDS = 60
_ROW = "{:<30} {:<8} {:<11} {:>12} {:>12} {:>7} {:>7} {:>7} {:>6}  {}"


@click.command()
@click.argument("paths", nargs=-1, type=click.Path(exists=True, path_type=Path))
@click.option("--seconds", default=10.0)
@click.option("--threads", default=1, help="With more than one, dlbp also runs on one, to compare.")
@click.option("--seed", default=0, help="The first one, for the search and for the generator.")
@click.option("--seeds", default=1, help="How many to search a file with, or to generate each request with.")
@click.option("--size", multiple=True, type=int, help="Generate a request with this many tasks.")
@click.option("--kind", multiple=True, type=click.Choice(list(KINDS)), help="Of the generated requests.")
@click.option(
    "--layout", type=click.Choice(["u", "two_sided"]), help="For files; the straight line is solved beside it."
)
@click.option("--peers", default=",".join(PEERS), help="Comma-separated, or none.")
@click.option("--without", multiple=True, type=click.Choice(_METHODS), help="Switch this method off.")
def compare(
    paths: tuple[Path, ...],
    seconds: float,
    threads: int,
    seed: int,
    seeds: int,
    size: tuple[int, ...],
    kind: tuple[str, ...],
    layout: str | None,
    peers: str,
    without: tuple[str, ...],
) -> None:
    """PATHS are .json and .alb files, or folders of them. With none, requests are generated.

    Each run is shown on standard error, and a table of the sets on standard output.
    """
    rivals = [] if peers == "none" else peers.split(",")
    if unknown := set(rivals).difference(PEERS):
        raise click.BadParameter(f"there is no peer {unknown.pop()!r}", param_hint="--peers")
    headings = ("request", "solver", "status", "profit", "bound", "first", "best", "seconds", "MB", "")
    click.echo(_ROW.format(*headings), err=True)
    sets: dict[str, list[Trial]] = {}

    def measured(name: str, label: str, document: Document, solver: str, threads: int, seed: int) -> Run:
        run = _measure([solver, str(seconds), str(threads), str(seed), *without], document, seconds)
        click.echo(_row(name, label, run), err=True)
        return run

    for each in range(seed, seed + seeds):
        for group, name, document, simpler in (
            _read(paths, layout) if paths else _generate(kind or BY_DEFAULT, size, each)
        ):
            ours = measured(name, PRODUCT, document, PRODUCT, threads, each)
            alone = measured(name, "1 thread", document, PRODUCT, 1, each) if threads > 1 else None
            theirs = [measured(name, peer, document, peer, threads, each) for peer in rivals]
            sets.setdefault(group, []).append(Trial(name, ours, theirs, alone))
            for label, other in simpler.items():
                measured(name, label, other, PRODUCT, threads, each)
    click.echo(table(sets))
    sys.exit(any(trial.has_failed for trials in sets.values() for trial in trials))


def _read(paths: tuple[Path, ...], layout: str | None) -> Iterator[Case]:
    for file in (file for path in paths for file in (sorted(path.iterdir()) if path.is_dir() else [path])):
        read: Callable[[bytes], Document] = parse_alb if file.suffix == ".alb" else json.loads
        if file.suffix in (".alb", ".json") and "instance" in (document := read(file.read_bytes())):
            simpler = {"straight": document} if layout else {}
            yield file.parent.name, file.stem, on_layout(layout, document) if layout else document, simpler


def _generate(kinds: tuple[str, ...], sizes: tuple[int, ...], seed: int) -> Iterator[Case]:
    for kind in kinds:
        for size, per_station in [(size, 5) for size in sizes] or KINDS[kind].sizes_for(seed):
            document = KINDS[kind].generate(size, seed, per_station)
            simpler = {name: simplify(document) for name, simplify in KINDS[kind].simpler.items()}
            name = f"{kind}-n{size}-by{per_station}" + (f"-{seed}" if seed else "")
            yield kind, f"{name}-{document['name']}" if KINDS[kind].shows_its_name else name, document, simpler


def _measure(arguments: list[str], document: Document, seconds: float) -> Run:
    """Memory is the peak sum of the resident sets of the process and its children."""
    with tempfile.TemporaryFile("w+") as request, tempfile.TemporaryFile() as answer:
        json.dump(document, request)
        request.seek(0)
        environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
        process = subprocess.Popen(
            [sys.executable, "-m", "benchmarks.one", *arguments], stdin=request, stdout=answer, env=environment
        )
        give_up_at, peak, root = time.monotonic() + seconds + _OVERTIME_SECONDS, 0, psutil.Process(process.pid)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in (root, *root.children(recursive=True))))
            if time.monotonic() > give_up_at:
                process.kill()
            time.sleep(0.05)
        answer.seek(0)
        run = Run(status="failed") if process.returncode else Run(**json.load(answer))
    run.peak_megabytes = peak / 1e6
    return run


def _row(name: str, solver: str, run: Run) -> str:
    first, best = (run.improvements[index][0] if run.improvements else None for index in (0, -1))
    figures = ("-" if value is None else f"{value:.2f}" for value in (run.profit, run.bound, first, best, run.seconds))
    shortfalls = f"shortfalls {run.shortfalls}" if run.shortfalls else ""
    shortfalls += f"goals {[round(each, 2) for each in run.goals]}" if run.goals else ""
    return _ROW.format(name, solver, run.status, *figures, f"{run.peak_megabytes:.0f}", shortfalls).rstrip()


if __name__ == "__main__":
    compare()
