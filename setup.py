"""Compiles the search's kernels: with the system's C compiler, or else with Zig's from PyPI.

Where both fail, the install goes on and the kernels run interpreted.
"""

import os
import platform
import runpy
import subprocess
import sys
import sysconfig
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

from setuptools import Distribution, Extension, setup
from setuptools.command.build_ext import build_ext

PACKAGE = "housegraph.solvers._search"
translate = runpy.run_path(str(Path(__file__).parent.joinpath(*PACKAGE.split("."), "translate.py")))
MACHINE = platform.machine().lower()
# A wheel must not assume vector instructions, so both are built and one is chosen at run time.
VARIANTS = ["_portable", "_avx2"] if MACHINE in ("x86_64", "amd64") else ["_portable"]
# To ask for ziglang where it has no wheel would make the whole install fail.
HAS_ZIG_WHEEL = sys.platform in ("linux", "darwin", "win32") and MACHINE in (
    "x86_64", "amd64", "aarch64", "arm64",
)  # fmt: skip
PROBE = "#include <stdlib.h>\nint PyInit_probe(void) { return abs(0); }\n"


@cache
def has_compiler() -> bool:
    """Whether setuptools can compile and link a tiny extension."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "probe.c")
        source.write_text(PROBE)
        probe = Distribution({"ext_modules": [Extension("probe", [str(source)])]})
        command = build_ext(probe)
        command.build_lib = command.build_temp = folder
        try:
            command.ensure_finalized()
            command.run()
        except Exception:  # each platform has its own errors for a compiler that is absent
            return False
    return True


def build_requirements() -> list[str]:
    if has_compiler() or not HAS_ZIG_WHEEL or os.environ.get("HOUSEGRAPH_NO_ZIG"):
        return []
    return ["ziglang"]


def zig_command(extension: Extension, output: str) -> list[str]:
    """For any processor of this kind, and not only for the one that builds."""
    command = [sys.executable, "-m", "ziglang", "cc", "-shared", "-s", "-w", "-mcpu=baseline"]
    command += ["-DNDEBUG", "-fno-sanitize=undefined", *translate["FLAGS"]]
    if extension.name.endswith("_avx2"):
        command.append("-mavx2")
    command += [f"-I{sysconfig.get_path(name)}" for name in ("include", "platinclude")]
    command += [*extension.sources, "-o", output]
    if sys.platform == "win32":
        processor = "aarch64" if sysconfig.get_platform() == "win-arm64" else "x86_64"
        library = f"python{sys.version_info.major}{sys.version_info.minor}.lib"
        command += ["-target", f"{processor}-windows-gnu", "-DMS_WIN64"]
        command.append(str(Path(sys.base_prefix, "libs", library)))
    elif sys.platform == "darwin":
        command += ["-undefined", "dynamic_lookup"]
    else:
        command.append("-fPIC")
    return command


class BuildKernels(build_ext):
    def build_extensions(self) -> None:
        self._write_sources()
        if has_compiler():
            self.parallel = self.parallel or len(self.extensions)
            super().build_extensions()
            return
        with ThreadPoolExecutor() as pool:
            list(pool.map(self._build_with_zig, self.extensions))

    def _write_sources(self) -> None:
        """The kernels are translated once. Each variant includes them under its own name."""
        shared = translate["c_source"](f"{PACKAGE}._kernels", Path(self.build_temp))
        is_msvc = self.compiler.compiler_type == "msvc"
        for each in self.extensions:
            variant = each.name.rpartition(".")[2]
            source = shared.with_name(f"{variant}.c")
            text = f'#define PyInit__kernels PyInit_{variant}\n#include "{shared.name}"\n'
            translate["write_if_changed"](source, text)
            each.sources, each.depends = [str(source)], [str(shared)]
            each.extra_compile_args = [] if is_msvc else list(translate["FLAGS"])
            if variant == "_avx2":
                each.extra_compile_args.append("/arch:AVX2" if is_msvc else "-mavx2")

    def _build_with_zig(self, extension: Extension) -> None:
        """In the temporary folder, since Zig puts further files beside its output."""
        target = Path(self.get_ext_fullpath(extension.name))
        draft = Path(self.build_temp, target.name)
        if subprocess.run(zig_command(extension, str(draft))).returncode:
            self.warn("no C compiler works, so housegraph's search will run interpreted")
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        self.copy_file(str(draft), str(target))


setup(
    ext_modules=[Extension(f"{PACKAGE}.{name}", [], optional=True) for name in VARIANTS],
    cmdclass={"build_ext": BuildKernels},
    setup_requires=build_requirements(),
)
