"""The CAP notation: rules, scouts and missions. `reader` reads a file into `nodes`."""
