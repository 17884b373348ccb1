"""Loading a price list of 10,000 rows beside openpyxl reading it: python benchmarks/prices.py"""

import sys
import tempfile
import timeit
from pathlib import Path

import openpyxl

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from design.estimate.items import bill_items
from pipeline.prices.reading import read_prices

ROWS = 10_000


def write_list(path: Path) -> None:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Bordereau")
    sheet.append(["Bordereau des prix"])
    sheet.append(["N°", "Désignation", "Unité", "Prix unitaire (TND)", "Observations"])
    for code, item in bill_items().items():
        sheet.append([code, item.description, item.unit, 125.5])
    for i in range(ROWS - len(bill_items())):
        sheet.append(
            [
                f"{i // 100}.{i % 100}",
                f"Ouvrage {i}, fourni et posé",
                "m2",
                i + 0.25 if i % 2 else f"1 {i % 900 + 100},50",
            ]
        )
    book.save(path)


def read_cells(path: Path) -> int:
    """In its quickest mode."""
    return len(list(openpyxl.load_workbook(path, read_only=True, data_only=True).worksheets[0].values))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_list(path := Path(folder, "prices.xlsx"))
        rounds = [[timeit.timeit(lambda f=f: f(path), number=1) for f in (read_prices, read_cells)] for _ in range(5)]  # type: ignore[misc]
    ours, theirs = map(min, zip(*rounds, strict=True))
    print(f"Portance {ours:.2f} s, openpyxl {theirs:.2f} s, ratio {ours / theirs:.2f}")


if __name__ == "__main__":
    main()
