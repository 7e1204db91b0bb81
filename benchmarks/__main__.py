"""Run the races of every module here that has a `races()`, or of those named."""

import sys
from importlib import import_module
from pkgutil import iter_modules

import benchmarks


def duration(seconds: float) -> str:
    unit, scale = next(
        (pair for pair in (("s", 1), ("ms", 1e3), ("µs", 1e6)) if seconds * pair[1] >= 1),
        ("ns", 1e9),
    )
    return f"{seconds * scale:.3g} {unit}"


def main(names: list[str]) -> None:
    print("| Work | rcompat | Peer | Its time | Times faster | Target |\n" + "|---" * 6 + "|")
    for name in names or [entry.name for entry in iter_modules(benchmarks.__path__)]:
        for race in getattr(import_module(f"benchmarks.{name}"), "races", tuple)():
            ratio = race.peer_seconds / race.seconds
            print(
                f"| {race.work} | {duration(race.seconds)} | {race.peer} "
                f"| {duration(race.peer_seconds)} | {ratio:.3g} "
                f"| {race.target:g}{'' if ratio >= race.target else ', missed'} |",
                flush=True,
            )


if __name__ == "__main__":
    main(sys.argv[1:])
