"""What an editor asks about a grammar while it is being typed: its faults, and the meaning and places of its names."""
