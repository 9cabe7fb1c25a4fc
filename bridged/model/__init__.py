"""The shared words: message, area, fix, alert, event. Imports nothing else of ours."""
