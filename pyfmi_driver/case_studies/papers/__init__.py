"""One module a paper, each with ``replay(options: ReplayOptions) -> Replay``."""
