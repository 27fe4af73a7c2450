"""Do the studies agree about generated mines? PYTHONPATH=. python benchmarks/agreement.py [FIRST_SEED] [COUNT]

Prints each disagreement as it is found, and then the worst difference of each comparison.
"""

from __future__ import annotations

import sys
import time
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor

from hres_core import HresError
from tests.agreement.comparisons import Comparison, compare
from tests.agreement.mines import mine


def one(seed: int) -> tuple[tuple[str, ...], list[Comparison]]:
    drawn, found, began = mine(seed), list[Comparison](), time.monotonic()
    try:
        found.extend(compare(drawn))
    except HresError as error:
        found.append(Comparison(f"no answer: {str(error)[:200]}", 1.0, 0.0))
    wrong = [f"{one.name} {one.difference:.3%} > {one.allowed:.3%}" for one in found if not one.holds]
    print(
        seed,
        f"{time.monotonic() - began:.0f} s",
        ", ".join(drawn.features),
        "|",
        "; ".join(wrong),
        flush=True,
    )
    return drawn.features, found


def main(first: int = 0, count: int = 200) -> int:
    features, by_name = Counter[str](), defaultdict(list)
    with ProcessPoolExecutor(2) as pool:
        for own, comparisons in pool.map(one, range(first, first + count)):
            features.update(own)
            for comparison in comparisons:
                by_name[comparison.name].append(comparison)
    print(dict(features))
    for name, made in by_name.items():
        worst, failed = max(one.difference for one in made), sum(not one.holds for one in made)
        print(f"{name}: {len(made)} compared, {failed} disagree, worst {worst:.4%}")
    return int(any(not one.holds for made in by_name.values() for one in made))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
