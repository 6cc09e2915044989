"""What is in an FMU, and how to get at it safely."""
