"""A chart as a person sees it: numbered edges, traced tasks, and why a task failed."""
