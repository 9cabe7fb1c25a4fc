"""The HTTP API, which the page and the command line both use, and the page itself."""
