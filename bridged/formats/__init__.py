"""Bytes to model and back. No I/O and no clock."""
