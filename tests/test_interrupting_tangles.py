"""Ctrl-C always reaches the caller of ``algorithm="tangles"``, and spoils nothing."""

import gc
import random
import signal
import sys

import pytest

from sage_khinv import involutive_knots


def test_freeing_complexes_runs_no_python_code():
    # Python discards an exception that is raised in a finalizer or a weak reference's callback.
    gc.collect()
    steps = list(involutive_knots.pretzel(-3, 1, -3).tangle().reduction_steps())
    assert 2 * steps[-1].lee_cycles()[0].homology_class() == 0
    called = []

    def watch(frame, event, argument):
        if event == "call":
            called.append(frame.f_code)

    sys.setprofile(watch)
    try:
        del steps
        freed = gc.collect() + gc.collect() + gc.collect()
    finally:
        sys.setprofile(None)
    assert freed and called == []


def test_an_interrupt_at_any_moment_arrives():
    K, rng, sent = involutive_knots.pretzel(-3, 3, -3), random.Random(0), []
    assert K.equivariant_rasmussen_invariant(algorithm="tangles") == (0, 2)

    def interrupt(number, frame):
        sent.append(number)
        raise KeyboardInterrupt

    handler = signal.signal(signal.SIGVTALRM, interrupt)
    try:
        for _ in range(13):
            sent.clear()
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_VIRTUAL, rng.uniform(0.001, 0.06))
                while not sent:
                    K.equivariant_rasmussen_invariant(algorithm="tangles")
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, handler)
    assert K.equivariant_rasmussen_invariant(algorithm="tangles") == (0, 2)
