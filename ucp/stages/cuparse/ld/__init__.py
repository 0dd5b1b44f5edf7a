"""The stage `ld`: lexical disambiguation."""
