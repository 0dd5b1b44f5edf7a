"""The stage `cca`: conceptual case assignment."""
