"""The lowest floor: values, results, the manifest, the cache and the stage interface."""
