r"""
Bigraded modules and the complexes whose homology they are

EXAMPLES::

    sage: from sage_khinv import BigradedComplex
    sage: R.<h> = GF(2)[]
    sage: C = BigradedComplex(R, {0: [1, 3], 1: [5]}, {0: matrix([[h^2, h]])})
    sage: C.homology()
    q\i | 0      1
    ----+---------------
      5 | .      F2[h]/h
      3 | .      .
      1 | F2[h]  .
    sage: C.homology_class(0, [h, h^2]).h_divisibility()
    1
"""

from .borel import BorelInvariants, GenusBound
from .characteristics import RasmussenInvariants
from .complex import BigradedComplex
from .cycles import HomologyClass, HomologyModule, HomologyMorphism
from .element import BigradedElement
from .module import BigradedModule, BigradedQuotient, BigradedSubmodule
from .morphism import BigradedMorphism
from .rees import FilteredComplex

__all__ = [
    "BigradedComplex",
    "BigradedElement",
    "BigradedModule",
    "BigradedMorphism",
    "BigradedQuotient",
    "BigradedSubmodule",
    "BorelInvariants",
    "FilteredComplex",
    "GenusBound",
    "HomologyClass",
    "HomologyModule",
    "HomologyMorphism",
    "RasmussenInvariants",
]
