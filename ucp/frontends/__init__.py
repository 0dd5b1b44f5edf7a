"""Where users meet the library: the command line, the REPL and spaCy."""
