"""Taking a sentence through the stages a step at a time, and asking why."""
