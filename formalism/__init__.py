"""Readers for the grammar notations: text in, syntax trees with positions out. Imports nothing from `ucp`.

Four packages read five notations: `procedural` the UCP rules and the dictionary articles, `cuparse` the window rules,
`cap` the missions, and `casedependency` the dependency dictionary.
"""
