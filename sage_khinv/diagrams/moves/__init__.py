"""A path that saved bands name. The moves are in :mod:`sage_khinv.moves`."""
