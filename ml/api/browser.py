"""What the live counter in a patient's browser is given. Importing this does not load PyTorch."""

from ml.pipelines.live_setup import browser_needs_help, browser_setup, live_weights

__all__ = ["browser_needs_help", "browser_setup", "live_weights"]
