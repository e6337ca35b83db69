"""The files in stubs/ describe the objects that exist at run time."""

import configparser
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import pytest
from mypy import stubtest
from mypy.options import Options

ROOT = Path(__file__).parents[2]
STUBS = ROOT / "stubs"
MODULES = sorted(
    ".".join(path.relative_to(STUBS).with_suffix("").parts).removesuffix(".__init__")
    for path in STUBS.rglob("*.pyi")
)


@pytest.fixture(scope="module")
def built():
    # stubtest's command line would also judge every submodule that the packages themselves ship.
    options = Options()
    options.incremental, options.pos_only_special_methods = False, False
    options.mypy_path = [str(STUBS)]
    stubtest.build_stubs(MODULES, options)


@pytest.mark.parametrize("module", MODULES)
def test_a_stub_matches_its_module(built, module):
    if find_spec(module.partition(".")[0]) is None:
        pytest.skip(f"{module} is not installed")
    stub = stubtest.get_stub(module)
    assert STUBS in Path(stub.path).resolve().parents

    public = [name for name, symbol in stub.names.items() if symbol.module_public]
    missing = {name for name in public if not hasattr(import_module(module), name)}
    assert {name for name in missing if not name.startswith("__")} == set()

    # A stub covers only what we use, and does not answer for the classes that it re-exports.
    declared = {name for name in public if stub.names[name].fullname == f"{module}.{name}"}
    errors = [
        error.get_description(concise=True)
        for error in stubtest.test_module(module)
        if not error.is_missing_stub() and declared.intersection(error.object_path)
    ]
    assert errors == []


def test_no_import_is_left_unchecked():
    settings = configparser.ConfigParser()
    settings.read(ROOT / "mypy.ini")
    assert settings["mypy"].getboolean("strict")
    lax = {"ignore_missing_imports", "ignore_errors", "follow_imports", "disable_error_code"}
    assert not [key for section in settings.values() for key in section if key in lax]
