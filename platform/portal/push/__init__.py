"""Web push: which browsers take notifications, and sending to them. It knows no reason to send."""
