"""The same watch on a file, with the file's own clock and no store: what `decode` and `replay` run."""
