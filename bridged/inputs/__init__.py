"""Joins a link or a file to the reader for what it carries."""
