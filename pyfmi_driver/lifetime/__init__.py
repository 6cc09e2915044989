"""Lifetime statistics with right censoring. Nothing here knows of FMUs or compilers."""
