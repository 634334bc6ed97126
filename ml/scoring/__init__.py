"""The one scorer, for the command line, the benchmarks and the portal."""
