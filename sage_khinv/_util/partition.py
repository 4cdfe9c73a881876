"""A partition that can be made coarser."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Generic, TypeVar

T = TypeVar("T", bound=Hashable)


class Partition(Generic[T]):
    """Union-find on hashable things. A thing never mentioned is a class of its own."""

    def __init__(self, pairs: Iterable[tuple[T, T]] = ()) -> None:
        self._parent: dict[T, T] = {}
        for a, b in pairs:
            self.join(a, b)

    def __getitem__(self, item: T) -> T:
        """Return the representative of the class of ``item``."""
        root = item
        while root in self._parent:
            root = self._parent[root]
        while item != root:
            self._parent[item], item = root, self._parent[item]
        return root

    def join(self, a: T, b: T) -> bool:
        """Merge the class of ``b`` into that of ``a``, and return whether they were different."""
        a, b = self[a], self[b]
        if a != b:
            self._parent[b] = a
        return a != b

    def classes(self, items: Iterable[T]) -> list[list[T]]:
        """Return ``items`` grouped by class, in the order of first appearance."""
        found: dict[T, list[T]] = {}
        for item in items:
            found.setdefault(self[item], []).append(item)
        return list(found.values())
