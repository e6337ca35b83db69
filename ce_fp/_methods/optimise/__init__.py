"""Choosing among equilibria, by column generation."""
