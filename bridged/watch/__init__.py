"""Decides what is delivered and what is alerted. No I/O and no clock: events and `now` in, changes out."""
