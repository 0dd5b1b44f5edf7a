"""Turns a stage's definitions into closures, once: `program.compile_stage` is the way in."""
