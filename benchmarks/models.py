"""How much of each model is closed and designed, as a Markdown table: python benchmarks/models.py MODEL ..."""

import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import portance

STATUSES = ("pass", "fail", "not_designed")


def row(model: Path) -> list[str]:
    try:
        results = portance.run(model).results
    except portance.InputError:
        return [model.stem, "refused", "", "", "", ""]
    weight, counts = results["balance"]["G"], Counter(member["status"] for member in results["members"])
    share = 100 * weight["to_ground_kN"] / weight["applied_kN"]
    return [model.stem, f"{share:.1f} %", *(str(counts[status]) for status in STATUSES), str(len(results["changes"]))]


def main(models: list[str]) -> None:
    print("| Model | Weight reaching the ground | Pass | Fail | Not designed | Enlarged |\n" + "|---" * 6 + "|")
    for model in models:
        print(f"| {' | '.join(row(Path(model)))} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:]) if sys.argv[1:] else sys.exit(__doc__)
