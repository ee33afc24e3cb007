"""The results of tests, from a table of measurements or from JUnit XML."""
