"""Text in and out: a module for each kind of input and each output format, and the parser that joins them."""
