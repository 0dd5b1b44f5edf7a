"""Fitting a scorer to treebanks."""
