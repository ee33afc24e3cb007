"""A Weibull distribution fitted to lives."""
