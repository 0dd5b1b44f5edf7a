"""What an editor needs of each notation: the names in a file, found also while the file has faults."""
