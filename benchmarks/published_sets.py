"""Solves the line balancing literature's cases, and counts how many reach their published values.

A set is a CSV file beside its .alb files, or beside a folder `graphs` of .IN2 files. Its columns say what is asked for:

- `graph`, `cycle_time`, `straight_best` and `u_best`: the fewest stations;
- `graph`, `stations` and `best`: the least cycle time;
- `file`, `positions_bound`, `stations_bound`, `positions_best` and `stations_best`: a two-sided line;
- `file`, `lower_bound` and `best_known`: the fewest stations with set-up times.
"""

import csv
import re
from collections import Counter
from pathlib import Path
from typing import Any

import click

from benchmarks import setup_set
from benchmarks.output import silence_solvers
from schemas.inputs.metric import Metric
from schemas.readers.any_file import read_file
from schemas.readers.tables.dialect import Dialect
from worker.solver.solve import solve
from worker.solver.warm_up import warm_up

Row = dict[str, str]


@click.command()
@click.argument("table", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--layout", type=click.Choice(["straight", "u"]), default="straight", help="For the fewest stations.")
@click.option("--seconds", default=10.0)
@click.option("--seed", default=0)
@click.option("--only", default="", help="Solve only the cases whose name starts with this regular expression.")
@click.option("--files", type=click.Path(exists=True, file_okay=False, path_type=Path), help="If not beside the table.")
@click.option("--peer", is_flag=True, help="With set-up times: run DIDPPy on each case too, for as long.")
def published_set(
    table: Path, layout: str, seconds: float, seed: int, only: str, files: Path | None, peer: bool
) -> None:
    """Lists each case that is unproven or differs from its published value, and then the counts."""
    silence_solvers()
    warm_up()
    counts = Counter[str]()
    for row in csv.DictReader(table.read_text().splitlines()):
        name, file, settings, published = _case(row, layout)
        if not re.match(only, name):
            continue
        settings |= {"time_limit": seconds, "seed": seed}
        path = (files or table.parent) / file
        result = solve(read_file(path.read_bytes(), file, Dialect(), settings).load())
        assert result.evaluated, f"{name} has no plan"
        if "best_known" in row:
            counts.update(
                dict.fromkeys(["cases", *setup_set.OUTCOMES, *(setup_set.BESIDE_THE_PEER if peer else ())], 0)
            )
            counts.update(["cases", *setup_set.judge(row, path, result, seconds if peer else None)])
            continue
        reached = [int(result.evaluated.metrics[metric]) for metric in published]
        outcome = _outcome(row, reached, list(published.values()), is_proven=result.status == "optimal")
        counts.update(["cases", *outcome])
        if reached != list(published.values()) or result.status != "optimal":
            click.echo(f"{name:<20} {reached} against {list(published.values())}, {result.status}")
    for what, count in counts.items():
        click.echo(f"{count:>4} {what}")


def _case(row: Row, layout: str) -> tuple[str, str, dict[str, Any], dict[Metric, int]]:
    """Its name, its file, its settings and its published values. Without a best value, the bound stands in."""
    if "best_known" in row:
        return row["file"], row["file"], {}, {Metric.STATIONS: int(row["best_known"])}
    if "file" in row:
        metrics = (Metric.POSITIONS, Metric.STATIONS)
        return (
            row["file"],
            row["file"],
            {},
            {each: int(row[f"{each}_best"] or row[f"{each}_bound"]) for each in metrics},
        )
    if "stations" in row:
        goal = {"max_stations": int(row["stations"]), "goals": [{"metric": "cycle_time"}]}
        return (
            f"{row['graph']} {row['stations']}",
            f"graphs/{row['graph']}.IN2",
            goal,
            {Metric.CYCLE_TIME: int(row["best"])},
        )
    settings = {"layout": layout, "cycle_time": int(row["cycle_time"])}
    published = {Metric.STATIONS: int(row[f"{layout}_best"])}
    return f"{row['graph']} {row['cycle_time']}", f"graphs/{row['graph']}.IN2", settings, published


def _outcome(row: Row, reached: list[int], published: list[int], is_proven: bool) -> list[str]:
    excess = [ours - theirs for ours, theirs in zip(reached, published, strict=True)]
    outcomes = {
        "at the published value or better": max(excess) <= 0,
        "better": reached < published,
        "proven": is_proven,
    }
    if "u_best" in row and published[0] < int(row["straight_best"]):
        outcomes |= {"published below the straight line": True, "of those reached": max(excess) <= 0}
    if row.get("stations_best") == "":
        outcomes = {"with only bounds": True, "of those within one of both": max(excess) <= 1}
        outcomes |= {"of those at the bound on stations": not excess[-1], "of those proven": is_proven}
    return [what for what, holds in outcomes.items() if holds]


if __name__ == "__main__":
    published_set()
