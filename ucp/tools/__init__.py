"""What is done with a parser: stepping and explaining, editing, authoring, evaluation, training and corpora."""
