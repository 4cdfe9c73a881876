# distutils: language = c++
# cython: language_level=3
"""The C++ kernel (see ``kernel/scan.hpp``), with its failures turned into Python exceptions."""

import os

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint64_t
from libcpp cimport bool
from libcpp.string cimport string
from libcpp.vector cimport vector


cdef extern from "kernel/scan.hpp" namespace "khinv" nogil:
    cdef cppclass Crossing "std::array<int, 4>":
        int& operator[](size_t)

    cdef cppclass Window:
        int low, high

    cdef cppclass Piece:
        int edges, reference, jump
        vector[Crossing] crossings
        vector[int] signs, held, boundary, tau
        uint64_t lee
        Window kept, built, j_kept
        bool cone

    cdef struct Rank:
        int i, q
        size_t count

    cdef struct FibreSize:
        uint64_t colouring
        size_t generators, bytes

    cdef enum class Outcome:
        running, done, stopped, out_of_memory, too_large, bad_input, file_error, fault

    cdef cppclass NativeScan "khinv::Scan":
        NativeScan(bool, bool, unsigned, int64_t, size_t) except +
        void start_step(const Piece&) except +
        void start_verify() except +
        void start_save(const string&) except +
        void start_load(const string&) except +
        Outcome wait(int)
        void stop()
        void hold()
        double progress()
        int64_t peak_bytes()
        size_t generators()
        bool has_differential()
        vector[Rank] ranks() except +
        vector[FibreSize] fibre_sizes() except +
        vector[int] chain_levels() except +
        vector[Rank] targets
        string message
        int error_number

    vector[string] instruction_set_names() except +


cdef extern from "kernel/beam.hpp" namespace "khinv" nogil:
    cdef cppclass Beam:
        vector[vector[int]] neighbours
        vector[double] growth
        double point_cost, noise
        size_t width
        uint64_t seed
        vector[int] search() except +


cdef enum:
    POLL_MILLISECONDS = 20


def instruction_sets():
    """Return the names of the vector instructions that this processor has, fastest first."""
    return [name.decode() for name in instruction_set_names()]


def beam_search(neighbours, growth, point_cost, width, noise, seed):
    """Return a cheap order of some connected pieces; see ``kernel/beam.hpp``."""
    cdef Beam beam
    beam.neighbours, beam.growth, beam.point_cost = neighbours, growth, point_cost
    beam.width, beam.noise, beam.seed = width, noise, seed % 2**64
    return beam.search()


cdef void set_window(Window& window, degrees) except *:
    if degrees is not None:
        window.low, window.high = degrees


cdef class Scan:
    """The state of one computation. ``tick()`` is called every 20 ms while a job runs."""

    cdef NativeScan* scan
    cdef object tick

    def __cinit__(self, symmetric, lee, threads, max_bytes, instruction_set, tick):
        self.scan = new NativeScan(symmetric, lee, threads, max_bytes, instruction_set)
        self.tick = tick

    def __dealloc__(self):
        self.close()

    cpdef close(self):
        """Stop, and free the state."""
        with nogil:
            del self.scan
        self.scan = NULL

    cdef NativeScan* native(self) except NULL:
        if self.scan == NULL:
            raise RuntimeError("the scan is closed")
        return self.scan

    cdef finish(self):
        cdef Outcome outcome
        try:
            while True:
                with nogil:
                    outcome = self.scan.wait(POLL_MILLISECONDS)
                if outcome != Outcome.running:
                    break
                PyErr_CheckSignals()
                self.tick()
        except BaseException:
            with nogil:
                self.scan.stop()
            raise
        if outcome == Outcome.done:
            return
        message = self.scan.message.decode(errors="replace")
        if outcome == Outcome.out_of_memory:
            raise MemoryError
        if outcome == Outcome.too_large:
            raise OverflowError(message)
        if outcome == Outcome.bad_input:
            raise ValueError(message)
        if outcome == Outcome.file_error:
            raise OSError(self.scan.error_number, os.strerror(self.scan.error_number))
        raise RuntimeError(message)

    def step(self, piece):
        """Add a :class:`~sage_khinv.engine.planning.pieces.Piece`."""
        cdef Piece native
        cdef Crossing crossing
        cdef size_t k
        for edges in piece.crossings:
            for k in range(4):
                crossing[k] = edges[k]
            native.crossings.push_back(crossing)
        native.edges, native.reference, native.lee = piece.edges, piece.reference, piece.lee
        native.signs, native.boundary, native.tau = piece.signs, piece.boundary, piece.tau
        native.held, native.cone, native.jump = piece.held, piece.cone, piece.jump
        set_window(native.kept, piece.kept)
        set_window(native.built, piece.built)
        set_window(native.j_kept, piece.j_kept)
        self.native().start_step(native)
        self.finish()

    def hold(self):
        self.native().hold()

    def verify(self):
        self.native().start_verify()
        self.finish()

    def save(self, path):
        self.native().start_save(os.fsencode(path))
        self.finish()

    def load(self, path):
        self.native().start_load(os.fsencode(path))
        self.finish()

    def progress(self):
        return self.native().progress()

    def peak_bytes(self):
        return self.native().peak_bytes()

    def generators(self):
        return self.native().generators()

    def has_differential(self):
        return self.native().has_differential()

    def ranks(self):
        cdef vector[Rank] ranks = self.native().ranks()
        return [(rank.i, rank.q, rank.count) for rank in ranks]

    def targets(self):
        return [(rank.i, rank.q, rank.count) for rank in self.native().targets]

    def fibre_sizes(self):
        cdef vector[FibreSize] sizes = self.native().fibre_sizes()
        return [(size.colouring, size.generators, size.bytes) for size in sizes]

    def chain_levels(self):
        return self.native().chain_levels()
