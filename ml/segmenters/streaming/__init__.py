"""Counting while the samples still arrive (Bevilacqua et al. 2020). Nothing here looks ahead.

frontend/static/js/patient/counter does the same in a browser, with these weights and constants.
"""

from pathlib import Path

SHIPPED = Path(__file__).parent / "weights"  # a model folder from `reprise pretrain --live`
