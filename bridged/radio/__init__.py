"""Samples to model: the thin Python face of the Rust core."""
