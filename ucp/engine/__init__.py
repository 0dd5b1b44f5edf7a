"""The chart processor: edges, agenda, procedures and dictionary search. The operators are in `ucp.operators`."""
