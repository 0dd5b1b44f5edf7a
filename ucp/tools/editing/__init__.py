"""Changing a grammar in memory, and saving the changes where they belong."""
