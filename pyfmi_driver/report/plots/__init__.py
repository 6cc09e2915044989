"""Plots, each a Matplotlib figure of its own. None needs a display or touches pyplot's state."""
