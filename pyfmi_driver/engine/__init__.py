"""One run of one FMU, or of several coupled ones."""
