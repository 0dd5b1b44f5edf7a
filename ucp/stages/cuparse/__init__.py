"""The CUPARSE stages: lexical disambiguation, path generation, tree construction and case assignment."""
