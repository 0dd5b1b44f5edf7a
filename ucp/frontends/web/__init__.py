"""The workbench in the browser. docs/serve.md describes it."""
