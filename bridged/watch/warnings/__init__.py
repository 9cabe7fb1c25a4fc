"""The warnings in force, and which of them lie on our track."""
