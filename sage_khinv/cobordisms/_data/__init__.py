"""Cobordisms and their matrices as plain data, on which the Sage categories are built."""
