"""Keeps a ship's radio safety watch. No Python name is public: see docs/interfaces.md."""
