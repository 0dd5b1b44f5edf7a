"""The REPL: commands that put a `Session` into words. `terminal` alone reads and writes."""
