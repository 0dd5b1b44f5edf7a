"""Results as SVG. Each picture carries its own style and no script, so it can stand in any page or notebook."""
