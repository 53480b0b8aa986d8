"""Compiles the search's kernels. Where that fails, the install goes on and they run interpreted."""

import platform
import runpy
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

PACKAGE = "housegraph.solvers._search"
# A wheel must not assume vector instructions, so both are built and one is chosen at run time.
VARIANTS = {f"{PACKAGE}._portable": []}
if platform.machine().lower() in ("x86_64", "amd64"):
    VARIANTS[f"{PACKAGE}._avx2"] = ["/arch:AVX2" if sys.platform == "win32" else "-mavx2"]


class BuildKernels(build_ext):
    def build_extensions(self) -> None:
        translate = runpy.run_path(PACKAGE.replace(".", "/") + "/translate.py")["extension"]
        for each in self.extensions:
            built = translate(each.name, Path(self.build_temp), VARIANTS[each.name])
            each.sources, each.extra_compile_args = built.sources, built.extra_compile_args
        self.parallel = self.parallel or len(self.extensions)
        super().build_extensions()


setup(
    ext_modules=[Extension(name, [], optional=True) for name in VARIANTS],
    cmdclass={"build_ext": BuildKernels},
)
