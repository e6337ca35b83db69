"""The arguments and the help of every command. Nothing here loads numpy."""
