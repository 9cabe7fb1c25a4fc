"""One file for each kind of subscriber."""
