"""`make test-bindings` builds what these tests need, and names it in the environment."""

import functools
import os
from collections.abc import Callable
from pathlib import Path

import pytest
from support import PROGRAM, Reference, architectures, make_reference

# The cache of the Rust tests.
os.environ.setdefault("PCM_RTL_CACHE", str(Path(PROGRAM).parents[1] / "tmp"))


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def reference_of(tmp_path_factory: pytest.TempPathFactory) -> Callable[[str], Reference]:
    return functools.cache(lambda arch: make_reference(tmp_path_factory.mktemp(arch), arch))


@pytest.fixture(params=architectures())
def reference(request: pytest.FixtureRequest, reference_of: Callable[[str], Reference]) -> Reference:
    return reference_of(request.param)


@pytest.fixture
def lli(reference_of: Callable[[str], Reference]) -> Reference:
    return reference_of("lli")
