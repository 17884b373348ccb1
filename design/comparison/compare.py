"""One building in every option."""

import multiprocessing
import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from typing import get_args

from design.comparison.offers import Offer, at_common_scope, offer
from design.comparison.ranking import Comparison
from design.comparison.scope import fit_out
from design.estimate.rates import PriceList
from design.loadpath.interiors import find_interiors
from design.loadpath.path import trace_loads
from design.loads.catalogue import Catalogue
from design.model.building import FOUNDATIONS, Building
from design.model.findings import FindingLog
from design.model.settings import Option, Settings
from design.options.containers.drawn import as_frame
from design.study import Progress

Given = tuple[Building, Catalogue, Settings, PriceList]
_SLOWEST: Option = "composite"
_in_worker: list[Given] = []


def _end_with_parent() -> None:
    """A pool's worker would wait for ever once its parent is killed."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _receive(given: Given) -> None:
    """As a worker starts. One that is forked has the building already, and nothing is copied."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C prints no traceback
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _in_worker.append(given)


def _offer_in_worker(name: Option) -> Offer:
    return offer(name, *_in_worker[0])


def compare_options(
    building: Building, catalogue: Catalogue, settings: Settings, prices: PriceList, progress: Progress, parallel: bool
) -> Comparison:
    """Members that fail are always enlarged, since a price for one that does not stand compares with nothing."""
    if settings.design.sizing == "keep":
        settings = settings.model_copy(update={"design": settings.design.model_copy(update={"sizing": "enlarge"})})
    estimate = settings.estimate.model_copy(update={"trades": False, "line": ()})  # the common scope stands for them
    settings, storeys = (
        settings.model_copy(update={"estimate": estimate}),
        [FOUNDATIONS, *(own.name for own in building.storeys)],
    )
    given, names, offers = (building, catalogue, settings, prices), get_args(Option), dict[Option, Offer]()
    with ExitStack() as stack:
        pool = (
            stack.enter_context(ProcessPoolExecutor(1, initializer=_receive, initargs=(given,))) if parallel else None
        )
        apart = {_SLOWEST: pool.submit(_offer_in_worker, _SLOWEST)} if pool else {}
        progress("Measuring the plans", 0, 1)
        framed = as_frame(building, catalogue) if building.is_drawn_in_boxes else building
        interiors = find_interiors(trace_loads(framed, catalogue, settings, FindingLog()), framed)
        common = fit_out(interiors, building.ground_level, settings)
        for done, name in enumerate(sorted(names, key=lambda name: name in apart)):
            progress(f"Designing in {name}", done, len(names))
            offers[name] = apart[name].result() if name in apart else offer(name, *given)
    priced = tuple(at_common_scope(offers[name], common, storeys, prices, settings) for name in names)
    return Comparison(building.name, building.source, settings, prices, priced, common.undrawn)
