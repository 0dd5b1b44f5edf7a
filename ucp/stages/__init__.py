"""The stages of a parse, a folder for each family. None imports another."""
