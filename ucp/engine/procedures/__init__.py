"""The interpreter: rules are checked, compiled to closures once, and run as tasks."""
