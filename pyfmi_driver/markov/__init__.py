"""Continuous-time Markov models of systems that fail and are repaired."""
