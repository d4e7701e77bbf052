"""List building: make a linked list, reverse it while doubling its items, and sum it."""

from __future__ import annotations

from typing import Optional

Link = tuple[int, Optional["Link"]]


def build(n: int) -> Link | None:
    items: Link | None = None
    while n != 0:
        items = (n, items)
        n -= 1
    return items


def doubled(items: Link | None) -> Link | None:
    result: Link | None = None
    while items is not None:
        head, items = items
        result = (2 * head, result)
    return result


def add_up(items: Link | None, total: int) -> int:
    while items is not None:
        head, items = items
        total += head
    return total


def rounds(n: int) -> int:
    total = 0
    for _ in range(n):
        total = add_up(doubled(build(100_000)), total)
    return total


print(rounds(40))
