"""Case dependency: a dependency stage for head-final languages, by dynamic programming."""
