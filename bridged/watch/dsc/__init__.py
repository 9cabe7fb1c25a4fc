"""The DSC watch: whom a call is for, which incident it belongs to, and what to do next."""
