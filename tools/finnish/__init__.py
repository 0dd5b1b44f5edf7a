"""Makes the generated Finnish dictionary. All that it knows of the language is in finnish.toml."""
