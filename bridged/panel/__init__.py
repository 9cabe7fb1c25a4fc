"""The HTTP API, which the command line uses."""
