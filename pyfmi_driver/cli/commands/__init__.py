"""One module a command, named after it.

Its docstring is the help text. It has ``add_arguments(parser)`` and ``run(arguments) -> Outcome``, and
imports the work inside ``run``, so that ``--help`` stays quick.
"""
