"""One module for each test. The name of the module is the name of the test."""
