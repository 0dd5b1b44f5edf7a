"""Makes the generated Japanese dictionary, and fits the costs of the dependency preferences."""
