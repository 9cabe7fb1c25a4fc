"""What receivers and terminals print: NAVTEX text and EGC printouts."""
