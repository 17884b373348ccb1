"""Time and memory by stage, in one process: python benchmarks/stages.py [MODEL]

Memory is the peak so far, read from the operating system, which needs Linux or macOS.
"""

import resource
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path

from pipeline.process import tune_process

HOTEL = Path(__file__).resolve().parents[1] / "samples/hotel/hotel.ifc"


class Clock:
    """Told of progress, as the progress bar is."""

    def __init__(self) -> None:
        self.stages: dict[str, tuple[float, float]] = {}
        self._stage, self._since = "Imports", time.perf_counter()

    def __call__(self, stage: str, done: int = 0, total: int = 0) -> None:
        if stage != self._stage:
            now, peak = time.perf_counter(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
            seconds = self.stages.get(self._stage, (0.0, 0.0))[0] + now - self._since
            self.stages[self._stage] = seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)
            self._stage, self._since = stage, now


def main() -> None:
    tune_process(interruptible=True)
    clock, model = Clock(), Path(sys.argv[1]) if sys.argv[1:] else HOTEL
    for module in ("ifc_io.reader", "pipeline.study", "outputs.workbook.book", "outputs.report.page"):
        import_module(module)
    from pipeline.job import Job, carry_out

    with tempfile.TemporaryDirectory() as out:
        carry_out(Job(model, Path(out)), clock)
        clock("")
    whole = sum(seconds for seconds, _ in clock.stages.values())
    print(f"{'stage':24}{'seconds':>8}{'share':>7}{'peak, MB':>10}")
    for stage, (seconds, peak) in clock.stages.items():
        print(f"{stage:24}{seconds:8.2f}{seconds / whole:7.0%}{peak:10.0f}")


if __name__ == "__main__":
    main()
