"""Benchmarks of the timed tests and of joint angles."""
