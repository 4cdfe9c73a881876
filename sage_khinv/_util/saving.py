"""Saved objects are plain data that name their kind and the version of their format."""

from typing import Any


def stamp(kind: str, version: int, **fields: Any) -> dict[str, Any]:
    """The data to save for an object of this kind."""
    return {"format": f"sage_khinv.{kind}", "version": int(version), **fields}


def check_format(data: Any, kind: str, version: int) -> None:
    """Refuse ``data`` unless it is of this kind, in a format no newer than ``version``."""
    if not isinstance(data, dict) or data.get("format") != f"sage_khinv.{kind}":
        raise ValueError(f"this is not a saved {kind}")
    found = data.get("version")
    if not isinstance(found, int) or not 1 <= found <= version:
        raise ValueError(
            f"this {kind} was saved in version {found!r} of the format, but this sage_khinv "
            f"reads only up to version {version}: upgrade it"
        )
