"""One small protocol, and one module per representation."""
