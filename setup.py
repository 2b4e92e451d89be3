"""Compiles the Cython kernels. The package's metadata is in setup.cfg."""

import configparser
import os
import sys
import sysconfig
from pathlib import Path

if sys.platform == "win32":
    sys.exit("reordertools needs Unix. On Windows, run `wsl --install`, and install it inside WSL.")

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

IS_CHECKED = bool(os.environ.get("REORDERTOOLS_CHECKED"))
# With Python's stable ABI, one wheel serves every later Python. Free-threaded builds have no such ABI.
HAS_STABLE_ABI = not sysconfig.get_config_var("Py_GIL_DISABLED")
MACROS = [("Py_LIMITED_API", "0x030B0000")] if HAS_STABLE_ABI else []

# Nothing inspects a kernel's functions, and a class that workers pass around has its own __reduce__.
DIRECTIVES = {"language_level": 3, "cdivision": True, "binding": False, "auto_pickle": False}
# Cython's own support code, such as that for arrays, is compiled once into this module and not into each kernel.
CYTHON_SUPPORT = "reordertools.base.runtime._cython_support"
COMMON_HEADERS = Path("reordertools/base/runtime/common_headers.h")
HEADERS = [str(path) for path in Path("reordertools").rglob("*.h")]

# Fused multiply-add would make the last digit of a score depend on the processor.
FLAGS = ["-std=c++17", "-ffp-contract=off", "-Wno-sign-compare"]
if IS_CHECKED:
    # For `make test-checked`: any read outside a vector or a buffer, and any undefined behaviour, aborts.
    SANITISERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
    FLAGS += ["-O0", "-g1", "-D_GLIBCXX_ASSERTIONS", *SANITISERS]
    VECTOR_FLAGS = []
else:
    SANITISERS = []
    FLAGS += ["-O2", "-g0"]
    # Without these, a loop stays scalar if it counts with an int, takes a root or compares floats.
    VECTOR_FLAGS = ["-O3", "-fno-wrapv", "-fno-math-errno", "-fno-trapping-math"]
HOT_FOLDERS = ("agreement", "learned", "search", "tuning")  # the others would gain too little for the compile time


def extension(name: str, source: Path) -> Extension:
    return Extension(
        name,
        [str(source)],
        include_dirs=["."],
        define_macros=MACROS,
        depends=HEADERS,
        language="c++" if source.suffix == ".pyx" else None,  # Cython fails if its support module names one
        extra_compile_args=FLAGS + (VECTOR_FLAGS if source.parent.name in HOT_FOLDERS else []),
        extra_link_args=SANITISERS,
        py_limited_api=HAS_STABLE_ABI,
    )


class BuildKernels(build_ext):
    """Translates the kernels only when they are built, so that an sdist holds their sources alone."""

    def finalize_options(self) -> None:
        super().finalize_options()
        # An editable install loses this option if it is given to setup(), and then uses one core.
        self.parallel = self.parallel or os.cpu_count()

    def run(self) -> None:
        from Cython.Build import cythonize

        # pip installs Cython anew for each build, which by its date outdates every kernel. The cache goes by content.
        translated = cythonize(
            self.extensions,
            build_dir="build/cython",
            cache="build/cython-cache",
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=CYTHON_SUPPORT,
            nthreads=self.parallel,
        )
        by_name = {kernel.name: kernel for kernel in translated}
        for kernel in self.extensions:
            kernel.sources = by_name[kernel.name].sources
            # A checkout may hold a kernel under this Python's own ending, which would hide one that ends in .abi3.so.
            kernel.py_limited_api &= not self.inplace
        super().run()

    def build_extensions(self) -> None:
        all_flags = {tuple(kernel.extra_compile_args) for kernel in self.extensions}
        headers = {flags: self.precompiled_headers(list(flags), number) for number, flags in enumerate(all_flags)}
        for kernel in self.extensions:
            kernel.extra_compile_args += ["-include", headers[tuple(kernel.extra_compile_args)]]
        super().build_extensions()

    def precompiled_headers(self, flags: list[str], number: int) -> str:
        """GCC and Clang take NAME.gch in place of the header NAME, if it was compiled with the same flags."""
        header = Path(self.build_temp, f"headers{number}.cpp")
        header.parent.mkdir(parents=True, exist_ok=True)
        header.write_bytes(COMMON_HEADERS.read_bytes())
        (compiled,) = self.compiler.compile(
            [str(header)], self.build_temp, MACROS, extra_preargs=["-x", "c++-header"], extra_postargs=flags
        )
        os.replace(compiled, f"{header}.gch")
        return str(header)


def requirements() -> list[str]:
    """`ufal.kenlm` would overwrite the module of a `kenlm` that the user has, which may be built for higher orders."""
    metadata = configparser.ConfigParser()
    metadata.read("setup.cfg", encoding="utf-8")
    # pip hides the environment's packages from a build, but not their folder.
    has_kenlm = any(Path(sysconfig.get_path("platlib")).glob("kenlm-*-info"))
    listed = metadata["options"]["install_requires"].strip().splitlines()
    return [name for name in listed if not (has_kenlm and name == "ufal.kenlm")]


if __name__ == "__main__":
    sources = sorted(Path("reordertools").rglob("*.pyx"))
    setup(
        install_requires=requirements(),
        ext_modules=[
            *(extension(".".join(path.with_suffix("").parts), path) for path in sources),
            extension(CYTHON_SUPPORT, Path(*CYTHON_SUPPORT.split(".")).with_suffix(".cpp")),
        ],
        cmdclass={"build_ext": BuildKernels},
        options={
            # The checked build has a folder of its own, so that a later plain build cannot pick its objects up.
            "build": {"build_base": "build/checked" if IS_CHECKED else "build"},
            "bdist_wheel": {"py_limited_api": "cp311"} if HAS_STABLE_ABI else {},
        },
    )
