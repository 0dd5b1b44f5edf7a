"""Readers for the grammar notations: text in, syntax trees with positions out. Imports nothing from `ucp`."""
