"""Failure probabilities of random variables, for `limit_state` and `fuse_pin`."""
