"""Makes the generated Thai dictionary."""
