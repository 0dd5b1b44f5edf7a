"""The stage `chart`: a whole input in one chart, whose results are the edges that span it."""
