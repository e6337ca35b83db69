"""Figures, drawn without pyplot. Only `figure` imports matplotlib, and only on demand."""
