import gc
import logging
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

import evidence
from evidence.cli import main
from evidence.report import second_core
from tests.support import checked, refused, write_package

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=200,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
gc.set_threshold(500_000)  # as the command does


@pytest.fixture(autouse=True)
def no_logged_warnings(caplog):
    """WeasyPrint loses content with no more than a warning in its log."""
    yield
    records = caplog.get_records("call")
    assert [r.getMessage() for r in records if r.levelno >= logging.WARNING] == []


@pytest.fixture(autouse=True, scope="session")
def own_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("EVIDENCE_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)  # or each command compiles anew
        yield


@pytest.fixture(autouse=True, scope="session")
def one_core():
    """The tests keep both cores busy. test_printing.py and whole commands use the second one."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(second_core, "cores", lambda: 1)
        yield


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """The command, in this process and in `tmp_path`."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, code=0):
        found = main(list(map(str, arguments)))
        out, err = capsys.readouterr()
        assert found == code, err
        return SimpleNamespace(out=out, err=err)

    return run


@pytest.fixture
def check(tmp_path):
    return lambda body, files=None: checked(write_package(tmp_path / "package", body, files))


@pytest.fixture
def refusal(tmp_path):
    return lambda body, files=None: refused(write_package(tmp_path / "package", body, files))


@pytest.fixture
def html(tmp_path):
    def build(body, files=None):
        package = write_package(tmp_path / "package", body, files)
        evidence.build(package, tmp_path / "out", formats=["html"])
        return (tmp_path / "out" / "report.html").read_text(encoding="utf-8")

    return build
