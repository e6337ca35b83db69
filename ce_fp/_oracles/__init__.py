"""Stationary distributions, the product oracle and Algorithm 1."""
