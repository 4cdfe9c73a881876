"""Tangles, complexes and their maps are saved as versioned plain data, and old files still open."""

import pickle
import pickletools
from pathlib import Path

import pytest
from sage.all import GF, QQ, ZZ, End, Zmod, load, save

from sage_khinv import Cob, InvolutiveTangle, Kob, KobTau, Tangle, TauComplex

SAMPLES = Path(__file__).parent / "samples"


def specimens():
    """One object of every kind. samples/tangles-1.sobj is this dict, in the first formats."""
    T = InvolutiveTangle.twist(1).flanked_by(Tangle.twist(1))
    A, C = T.tau_bracket(), Tangle.twist(2).bracket()
    O = Cob(0, GF(2)["h"])(circles=1, shift=3)
    P = T.symmetric_decomposition([1])
    return {
        "tangle": Tangle.twist(-2),
        "involutive tangle": T,
        "decomposition": P,
        "arc diagram": P.parts()[0],
        "object": O,
        "cobordism": O.sigma(),
        "complex": C,
        "map": C.differential().change_ring(QQ, h=QQ(1) / 2) / 3,
        "matched complex": A,
        "tau complex": TauComplex(Kob(0, GF(2)["h"])(O), {((), ()): O.sigma()}),
        "tau map": A.identity(),
        "retraction": C.deloop(),
        "tau retraction": A.relabel(),
    }


def test_the_sample_opens():
    assert load(str(SAMPLES / "tangles-1.sobj")) == specimens()


def test_save_and_load(tmp_path):
    save(specimens(), str(tmp_path / "all"))
    assert load(str(tmp_path / "all")) == specimens()


@pytest.mark.parametrize("name", specimens())
def test_a_pickle_is_plain_data_with_a_version(name):
    thing = specimens()[name]
    restore, (data,) = thing.__reduce__()
    opcodes = [opcode.name for opcode, _, _ in pickletools.genops(pickle.dumps(data))]
    assert not any("GLOBAL" in opcode for opcode in opcodes)
    with pytest.raises(ValueError, match="upgrade"):
        restore({**data, "version": data["version"] + 1})


@pytest.mark.parametrize(
    "ring",
    [ZZ, QQ["h"], GF(5)["h, t"], Zmod(4)["t"], Zmod(3), GF(9)["h"], QQ["h"].fraction_field()],
)
def test_every_ring_survives(ring):
    C = Tangle.twist(2).bracket(ring)
    assert pickle.loads(pickle.dumps(C)) is C


def test_categories_hom_sets_functors_and_steps_of_the_first_release_open():
    saved = load(str(SAMPLES / "categories-1.sobj"))
    T = InvolutiveTangle.twist(2)
    A, C = T.tau_bracket(), T.bracket()
    assert saved["categories"] == [Cob(2), Kob(4, QQ, t=1), KobTau(0)]
    assert saved["homsets"] == [End(C[0, 0]), End(C), End(A)]
    assert saved["functor"] == KobTau(0).cone_functor()
    step = saved["step"]
    assert repr(step) == "Step 4, deloop and eliminate equivariantly: 3 summands, 4 ends"
    assert step.retraction().codomain() is step.complex()
    assert b"_data" not in pickle.dumps(saved)
