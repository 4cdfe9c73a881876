"""Saving: every object, morphism and retraction is pickled as versioned plain data."""

from __future__ import annotations

from typing import Any

from .._util.saving import check_format, stamp
from ._data.codec import Codec, Saved, load_ring
from ._data.frobenius import FrobeniusAlgebra, frobenius_algebra

VERSION = 1

_KINDS: dict[str, type[Savable]] = {}


class Savable:
    """A subclass names its ``_kind``, writes its ``_fields``, and is ``_restored`` from them."""

    _kind: str
    _algebra: FrobeniusAlgebra

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "_kind" in vars(cls):
            _KINDS[cls._kind] = cls

    def _saved(self: Any, codec: Codec) -> Saved:
        return {"kind": self._kind, **self._fields(codec)}

    @staticmethod
    def _load(codec: Codec, algebra: FrobeniusAlgebra, data: Saved) -> Any:
        return _KINDS[data["kind"]]._restored(codec, algebra, data)  # type: ignore[attr-defined]

    def __reduce__(self) -> tuple[Any, ...]:
        codec = Codec(self._algebra.ring)
        h, t = map(codec.write_scalar, (self._algebra.h, self._algebra.t))
        ring, value = codec.plain_ring or codec.ring, self._saved(codec)
        return (restore, (stamp("cobordisms", VERSION, ring=ring, h=h, t=t, value=value),))


def restore(data: Saved) -> Savable:
    """
    Return the object that was saved. Saved files name this function, so it must stay here.

    EXAMPLES::

        sage: from sage_khinv import Cob
        sage: restore, (data,) = Cob(0)(circles=1).__reduce__()
        sage: data["value"], restore(data)
        ({'circles': 1, 'kind': 'object', 'matching': [], 'q': 0}, O)
    """
    check_format(data, "cobordisms", VERSION)
    codec = Codec(load_ring(data["ring"]))
    algebra = frobenius_algebra(codec.ring, *map(codec.read_scalar, (data["h"], data["t"])))
    return Savable._load(codec, algebra, data["value"])
