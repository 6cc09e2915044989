"""Finds and drives the OpenModelica compiler."""
