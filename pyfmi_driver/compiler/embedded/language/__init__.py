"""The Modelica language: its syntax tree, a parser, and classes found in files and folders."""
