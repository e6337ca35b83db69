"""One module for each command, with a function `run(job, watch) -> Report` that may abort."""
