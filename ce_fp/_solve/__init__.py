"""The front door: pick a method, finish exactly, check, return a solution."""
