"""
The combinatorics of moves and movies.

A :class:`~.still.Still` is a diagram that remembers how it lies in the plane. :mod:`.sites` lists
the places where a move applies, :mod:`.rewriting` carries one out, and the result is a
:class:`~.step.Transition`: two stills, and the small tangles in which they differ.
"""
