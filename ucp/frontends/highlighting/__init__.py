"""Syntax highlighting. The TextMate grammars in `vscode/syntaxes` also drive Pygments and the language server."""
