import importlib
import os
from pathlib import Path

import pytest
from support import ROOT

KERNELS = [".".join(path.relative_to(ROOT).with_suffix("").parts) for path in ROOT.glob("reordertools/**/*.pyx")]


@pytest.mark.kernels
def test_the_kernels_have_sanitisers_exactly_when_the_checked_build_is_tested():
    """Or `make test-checked` could pass on the plain build."""
    for name in KERNELS:
        has_sanitisers = b"__asan_init" in Path(importlib.import_module(name).__file__).read_bytes()
        assert has_sanitisers == bool(os.environ.get("REORDERTOOLS_CHECKED")), name
    assert KERNELS
