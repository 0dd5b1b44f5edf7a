"""Generates dictionaries/german/generated/."""
