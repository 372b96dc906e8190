"""What phrasal patterns add to a build: the same files, built without and with them by turns.

python -m benchmarks.phrasal FILE... [--rounds N]
"""

import argparse
import subprocess
from pathlib import Path

from benchmarks import harness

harness.set_up()

from benchmarks import building  # noqa: E402 - it needs Django
from stringnet.site import services  # noqa: E402

NAME, WORKERS = "benchmark-phrasal", 2


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.phrasal", description=__doc__)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--rounds", type=int, default=2, help="the quickest of each kind counts")
    options = parser.parse_args()
    with services.database():
        building.build(NAME, options.files[:1], WORKERS)  # compiles the kernels
        rounds = [
            [building.build(NAME, options.files, WORKERS, *flags) for flags in (["--no-phrasal"], [])]
            for _ in range(options.rounds)
        ]
        subprocess.run(building.command("remove", NAME), check=True)
    best = [min(builds, key=lambda build: build.seconds) for builds in zip(*rounds, strict=True)]
    measures = {
        "Patterns": [build.patterns for build in best],
        "Seconds": [build.seconds for build in best],
        "Seconds in tasks": [sum(build.shard_seconds.values()) for build in best],
        "Tables and caches, MB": [sum(build.parts.values()) / 1e6 for build in best],
    }
    rows = [(name, f"{one:,.0f}", f"{other:,.0f}", f"{other / one:.3f}") for name, (one, other) in measures.items()]
    harness.print_table(f"{best[0].words:,} words", ["", "Without", "With", "Ratio"], rows)


main()
