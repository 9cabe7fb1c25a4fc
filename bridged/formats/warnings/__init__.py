"""The ledger for others: as GeoJSON, GPX and CSV, in words, and as a passage briefing."""
