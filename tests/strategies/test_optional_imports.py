import subprocess
import sys

OPTIONAL = ["hypothesis", "matplotlib", "dask", "distributed", "networkx", "nashpy", "pyspiel"]
OPTIONAL += ["open_spiel", "pygambit", "cvxpy", "pytest", "mypy", "IPython"]

USE_THE_CORE = """
import ce_fp, ce_fp.generators, ce_fp.interop, ce_fp.plots, ce_fp._cli.main
from ce_fp import catalogue
game = catalogue.shapley().bind(ce_fp.check_laws).unwrap()
ce_fp.solve(game, objective=ce_fp.MaxWelfare()).bind(ce_fp.verify).unwrap()
"""


def output_of(code):
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return run.stdout.strip()


def test_the_core_loads_no_optional_package():
    loaded = f"import sys; print(sorted(set({OPTIONAL}) & set(sys.modules)))"
    assert output_of(USE_THE_CORE + loaded) == "[]"


def test_without_the_extras_the_core_works_and_strategies_name_theirs():
    # None in `sys.modules` makes Python treat a package as absent.
    absent = f"import sys; sys.modules.update(dict.fromkeys({OPTIONAL}))"
    attempt = "try: import ce_fp.strategies\nexcept ImportError as error: print(error)"
    assert "pip install 'ce-fp[strategies]'" in output_of(absent + USE_THE_CORE + attempt)
