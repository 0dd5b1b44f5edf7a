"""The kinds of input other than running text: lines and word lattices."""
