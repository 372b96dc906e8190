"""An entry's time against that of a search for the same word, for words drawn by frequency.

python -m benchmarks.entry CORPUS [--words N]
"""

import argparse
import time

import numpy as np
from django.test import Client

from benchmarks import harness, serving

_ROUNDS = 3


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.entry", description=__doc__)
    parser.add_argument("corpus", help="a public one")
    parser.add_argument("--words", type=int, default=serving.WORDS)
    options = parser.parse_args()
    with harness.corpus(options.corpus):
        client, words = Client(headers={"Host": "localhost"}), serving.drawn_words(options.corpus)[: options.words]

        def milliseconds(route: str, word: str) -> float:
            started = time.perf_counter()
            reply = client.get(f"/api/v1/corpora/{options.corpus}/{route}/", {"q": word})
            return 1000 * (time.perf_counter() - started) if reply.status_code == 200 else np.nan

        # The best of some rounds leaves out the loading of kernels, and whatever else the machine is doing.
        rounds = [
            [[milliseconds(route, word) for route in ("search", "entry")] for word in words] for _ in range(_ROUNDS)
        ]
    search, entry = np.min(rounds, axis=0).T
    ratios = entry / search
    rows = [
        (name, *(f"{one:.1f}" for one in np.nanpercentile(values, [50, 95, 100])))
        for name, values in (("Search, ms", search), ("Entry, ms", entry), ("Entry against search", ratios))
    ]
    harness.print_table(f"{np.count_nonzero(ratios > 0)} words", ["", "Median", "95%", "Most"], rows)
    print(
        f"\nWithin 3 times: {np.mean(ratios[ratios > 0] <= 3):.1%}. The worst:",
        *np.take(words, np.argsort(-ratios)[:8]),
    )


if __name__ == "__main__":
    main()
