"""The factor of safety that meets a target probability of failure."""
