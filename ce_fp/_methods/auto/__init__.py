"""The default method: a ladder of cheap attempts, each falling through to a surer one."""
