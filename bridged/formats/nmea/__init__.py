"""IEC 61162-1 sentences: framing, and one file for each family."""
