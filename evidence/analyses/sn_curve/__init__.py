"""An S-N curve: given by its constants, or fitted to tests."""
