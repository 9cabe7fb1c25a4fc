"""Digital selective calls: from symbols or a sentence to their fields, and from fields to meaning."""
