"""Dictionaries of executable articles, and the search that follows edges through their keys."""
