"""The language server. It only translates between the protocol and `ucp.tools.assistance`."""
