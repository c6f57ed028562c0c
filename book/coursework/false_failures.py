"""How often the checks fail a correct solution, and how often they pass a cheat or a copy.

Run `python -m book.coursework.false_failures` from the top of the repository.
"""

import argparse
from collections import Counter
from typing import Any

from scipy.stats import binomtest

from .rehearsal import ASSIGNMENTS, answered, cheats, failures, try_cheat, variants


def measure(assignment: str, identifiers: int) -> Counter[str]:
    """Each trial has its own identifier, and so its own parameters and random streams."""
    counts: Counter[str] = Counter()
    for name, variant in variants(assignment).items():
        if "loses" in variant:
            continue
        for number in range(identifiers):
            identifier = f"{name}-{number}"
            namespace: dict[str, Any] = {}
            errors = failures(answered(assignment, identifier, name).cells, namespace)
            counts.update(correct=1, failed=int(bool(errors)))
            if errors:
                print(f"{assignment}, {identifier}: {errors}", flush=True)
            elif name == "model":
                counts.update(try_cheats(assignment, namespace))
                counts.update(copy_answers(assignment, f"copier-{number}", namespace))
    return counts


def try_cheats(assignment: str, solved: dict[str, Any]) -> Counter[str]:
    counts: Counter[str] = Counter()
    for name in cheats(assignment):
        errors = try_cheat(assignment, name, solved)
        won = [check for check in variants(assignment)[name]["loses"] if check not in errors]
        counts.update(cheats=1, won=int(bool(won)))
        if won:
            print(f"{assignment}, {solved['IDENTIFIER']}: {name} passed {won}", flush=True)
    return counts


def copy_answers(assignment: str, copier: str, namespace: dict[str, Any]) -> dict[str, int]:
    """Keep one student's answers, and check them under another identifier."""
    cells = answered(assignment, copier).cells
    set_up = [cell for cell in cells if cell.id in ("identifier", "set-up")]
    personal = [cell for cell in cells if cell.id.startswith("personal-")]
    errors = failures(set_up + personal, namespace)
    return {"copied": len(personal), "passed": sum(c.id not in errors for c in personal)}


def _report(name: str, counts: Counter[str]) -> None:
    interval = binomtest(
        counts["failed"], counts["correct"], alternative="less"
    ).proportion_ci()
    print(
        f"{name}: {counts['failed']} of {counts['correct']} correct notebooks lost marks "
        f"(below {interval.high:.2%}, with 95% confidence); "
        f"{counts['won']} of {counts['cheats']} cheats and "
        f"{counts['passed']} of {counts['copied']} copied answers passed",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--identifiers", type=int, default=100, help="for each solution")
    parser.add_argument("--assignment", choices=ASSIGNMENTS, help="by default, all")
    arguments = parser.parse_args()
    if arguments.identifiers < 1:
        parser.error("--identifiers must be at least 1")
    total: Counter[str] = Counter()
    for assignment in [arguments.assignment] if arguments.assignment else ASSIGNMENTS:
        counts = measure(assignment, arguments.identifiers)
        _report(assignment, counts)
        total.update(counts)
    _report("In all", total)


if __name__ == "__main__":
    main()
