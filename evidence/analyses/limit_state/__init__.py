"""The probability that a function of random variables is below zero."""
