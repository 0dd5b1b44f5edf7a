"""The chart, its agenda, the loop that joins them, and the packed forest that is left."""
