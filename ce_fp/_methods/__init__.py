"""Each method is a frozen state and a step, run by one fold driver."""
