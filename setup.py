"""Compiles the Cython kernels. The package's metadata is in setup.cfg."""

import configparser
import os
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# Nothing inspects a kernel's functions, and without `binding` there is less to compile.
DIRECTIVES = {"language_level": 3, "cdivision": True, "binding": False}
# Fused multiply-add would make the last digit of a score depend on the processor.
FLAGS = ["-std=c++17", "-ffp-contract=off", "-Wno-sign-compare"]

if os.environ.get("REORDERTOOLS_CHECKED"):
    # For `make test-checked`: any read outside a vector or a buffer, and any undefined behaviour, aborts.
    sanitisers = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    FLAGS += ["-O0", "-g1", "-D_GLIBCXX_ASSERTIONS", *sanitisers]
    vector_flags = []
    build_folder = "build/checked"  # so that a later plain build cannot pick these objects up
else:
    sanitisers = []
    FLAGS += ["-O2", "-g0"]
    # Without these, a loop stays scalar if it counts with an int, takes a root or compares floats.
    vector_flags = ["-O3", "-fno-wrapv", "-fno-math-errno", "-fno-trapping-math"]
    build_folder = "build"

kernels = [
    Extension(
        ".".join(path.with_suffix("").parts),
        [str(path)],
        include_dirs=["."],
        depends=["reordertools/runtime/hash_table.h", "reordertools/runtime/vectors.h"],
        language="c++",
        extra_compile_args=FLAGS + (vector_flags if path.parent.name in ("agreement", "learned") else []),
        extra_link_args=sanitisers,
    )
    for path in sorted(Path("reordertools").rglob("*.pyx"))
]

# pip installs Cython anew for each build, which by its date outdates every kernel. The cache goes by content.
translated = cythonize(
    kernels,
    build_dir="build/cython",
    cache="build/cython-cache",
    compiler_directives=DIRECTIVES,
    nthreads=os.cpu_count(),
)


def requirements() -> list[str]:
    """`ufal.kenlm` would overwrite the module of a `kenlm` that the user has, which may be built for higher orders."""
    metadata = configparser.ConfigParser()
    metadata.read("setup.cfg", encoding="utf-8")
    # pip hides the environment's packages from a build, but not their folder.
    has_kenlm = any(Path(sysconfig.get_path("platlib")).glob("kenlm-*-info"))
    listed = metadata["options"]["install_requires"].strip().splitlines()
    return [name for name in listed if not (has_kenlm and name == "ufal.kenlm")]


setup(
    install_requires=requirements(),
    ext_modules=translated,
    options={"build": {"build_base": build_folder}, "build_ext": {"parallel": os.cpu_count()}},
)
