"""The three questions that a run asks of its graph.

networkx answers them too, and the tests hold these to it. Importing it would add a tenth to a small run.
"""

import sys
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

Links = Mapping[str, Iterable[str]]


def reached(links: Links, starts: Iterable[str]) -> set[str]:
    """The starts, and all that the links lead to from them."""
    found = set(starts)
    waiting = list(found)
    for name in waiting:
        new = [other for other in links.get(name, ()) if other not in found]
        found.update(new)
        waiting += new
    return found


def turned_round(links: Links) -> dict[str, list[str]]:
    sources: dict[str, list[str]] = {}
    for name, targets in links.items():
        for target in targets:
            sources.setdefault(target, []).append(name)
    return sources


def rings_in(links: Links) -> list[list[str]]:
    """Each name with those that it leads to and that lead back to it, by Tarjan's method. Most are alone."""
    groups: list[list[str]] = []
    lowest: dict[str, int] = {}  # the first place in `waiting` that each is known to lead to
    waiting: list[str] = []
    trail = [("", -1, iter(links))]
    while trail:
        name, place, onward = trail[-1]
        for other in onward:
            if other not in lowest:
                lowest[other] = len(waiting)
                trail.append((other, len(waiting), iter(links.get(other, ()))))
                waiting.append(other)
                break
            if waiting and lowest[other] < lowest[name]:
                lowest[name] = lowest[other]
        else:
            trail.pop()
            if waiting and lowest[name] == place:
                groups.append(sorted(waiting[place:]))
                lowest |= dict.fromkeys(groups[-1], sys.maxsize)
                del waiting[place:]
            elif waiting:
                lowest[trail[-1][0]] = min(lowest[trail[-1][0]], lowest[name])
    return groups


def top_down(links: Links, groups: Sequence[list[str]]) -> list[list[str]]:
    """The groups from `rings_in`, each before all that it leads to."""
    number = {name: i for i, group in enumerate(groups) for name in group}
    below: list[dict[int, None]] = [{} for _ in groups]
    for name, targets in links.items():
        mine = number[name]
        below[mine] |= {other: None for other in map(number.__getitem__, targets) if other != mine}
    waiting = Counter(chain.from_iterable(below))
    order = [i for i in range(len(groups)) if i not in waiting]
    for i in order:
        for other in below[i]:
            waiting[other] -= 1
            if not waiting[other]:
                order.append(other)
    return [groups[i] for i in order]
