"""Fitting the weights that stand in a grammar's rules to a treebank. It needs no PyTorch."""
