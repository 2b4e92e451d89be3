"""Compiles the Cython kernels. The package's metadata is in setup.cfg."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

DIRECTIVES = {"language_level": 3, "cdivision": True}
# Fused multiply-add would make the last digit of a score depend on the processor.
FLAGS = ["-std=c++17", "-O2", "-g0", "-ffp-contract=off", "-Wno-sign-compare"]

kernels = [
    Extension(".".join(path.with_suffix("").parts), [str(path)], language="c++", extra_compile_args=FLAGS)
    for path in sorted(Path("reordertools").rglob("*.pyx"))
]

setup(
    ext_modules=cythonize(kernels, build_dir="build/cython", compiler_directives=DIRECTIVES),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
