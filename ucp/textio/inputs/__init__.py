"""Kinds of input. Each is the module of its name, with `read(stage, pieces, name, start)`."""

INPUTS = ("text", "lines", "conllu", "lattice")
