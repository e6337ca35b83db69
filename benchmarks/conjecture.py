"""Do purified cuts need fewer iterations than product cuts? The paper conjectures that they do.

Every oracle folds the same starting state, with one stopping rule: the cuts so far admit a
mixture that breaks no row by more than 2^-accuracy of the row's size. An exact equilibrium
would be an unfair goal, since product cuts may never reach one.
"""

from argparse import ArgumentParser
from collections.abc import Callable, Iterator, Sequence
from statistics import median_low

from returns.result import Result

from ce_fp import CeError, Ellipsoid, Game, ProductEllipsoid, Rule, ellipsoid, generators
from ce_fp.ellipsoid import Ending

ORACLES: dict[str, Ellipsoid | ProductEllipsoid] = {
    "Product": ProductEllipsoid(),
    "Purified, first": Ellipsoid(rule=Rule.FIRST),
    "Purified, deepest": Ellipsoid(rule=Rule.DEEPEST),
}
FAMILIES: dict[str, Callable[[int], Result[Game, CeError]]] = {
    "constant-sum 2×2": lambda seed: generators.constant_sum(2, 2, seed=seed),
    "constant-sum 2×4": lambda seed: generators.constant_sum(2, 4, seed=seed),
    "constant-sum 3×3": lambda seed: generators.constant_sum(3, 3, seed=seed),
    "zero-sum 4×3": lambda seed: generators.zero_sum(4, 3, seed=seed),
    "zero-sum 8×2": lambda seed: generators.zero_sum(8, 2, seed=seed),
    "near-zero-sum 5×3": lambda seed: generators.near_zero_sum(5, 3, seed=seed),
    "near-zero-sum 10×2": lambda seed: generators.near_zero_sum(10, 2, seed=seed),
    "graphical 8×2": lambda seed: generators.graphical(8, 2, seed=seed),
}


def iterations(game: Game, method: Ellipsoid | ProductEllipsoid, stop: ProductEllipsoid) -> int:
    """The steps that `method`'s oracle needs, or one more than `stop` has patience for."""
    first = ellipsoid.start(game, method=stop).unwrap()
    last = ellipsoid.fold(ellipsoid.oracle(game, method=method).unwrap(), first).unwrap()
    return last.steps + (last.ending is not Ending.SUFFICIENT)


def table(families: Sequence[str], seeds: int, stop: ProductEllipsoid) -> Iterator[str]:
    """Markdown: the median and the worst count, and on how many seeds each rule won and lost."""

    def shown(count: int) -> str:
        return f"{count:,}" if count <= stop.patience else f">{stop.patience:,}"

    headings = ["Family", *ORACLES, "First: fewer, more", "Deepest: fewer, more"]
    yield f"| {' | '.join(headings)} |"
    yield "|---" + "|--:" * (len(headings) - 1) + "|"
    for family in families:
        games = [FAMILIES[family](seed).unwrap() for seed in range(seeds)]
        counts = [[iterations(game, method, stop) for game in games] for method in ORACLES.values()]
        cells = [f"{shown(median_low(own))} ({shown(max(own))})" for own in counts]
        for purified in counts[1:]:
            pairs = list(zip(purified, counts[0], strict=True))
            cells.append(f"{sum(a < b for a, b in pairs)}, {sum(a > b for a, b in pairs)}")
        yield f"| {family} | {' | '.join(cells)} |"


def main() -> None:
    parser = ArgumentParser(prog="python -m benchmarks.conjecture", description=__doc__)
    parser.add_argument("--seeds", type=int, default=5, choices=range(1, 1001), metavar="COUNT")
    parser.add_argument("--accuracy", type=int, default=20, choices=range(1, 65), metavar="BITS")
    parser.add_argument("--deep", action="store_true", help="cut as deep as each inequality allows")
    options = parser.parse_args()
    stop = ProductEllipsoid(deep=options.deep, accuracy=options.accuracy)
    for line in table(list(FAMILIES), options.seeds, stop):
        print(line, flush=True)


if __name__ == "__main__":
    main()
