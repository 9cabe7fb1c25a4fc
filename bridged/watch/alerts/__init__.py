"""Bridge alert management, after IMO MSC.302."""
