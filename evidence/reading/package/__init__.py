"""The package itself: its sections, requirements, reviews, prose and pictures."""
