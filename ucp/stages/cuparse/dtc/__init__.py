"""The stage `dtc`: paths of readings, and dependency tree construction."""
