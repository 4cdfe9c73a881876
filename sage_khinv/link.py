"""Involutive links, under the path that the manual and saved links name."""

from .objects.link import InvolutiveLink, _load_link  # noqa: F401

__all__ = ["InvolutiveLink"]
