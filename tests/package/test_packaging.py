"""What an install gives where there is no C compiler, and what the sdist holds."""

import os
import shutil
import subprocess
import sys
import tarfile
import zipfile

import pytest
from places import ROOT

import housegraph as hg

SLOW_TWICE = """
import housegraph as hg
for _ in range(2):
    assert hg.check(hg.solve(hg.generate.correlated(30, 45, seed=0), time_limit=1.2))
print(hg.__file__, hg.solve([[9, 5, 4], [9, 5, 3]]).total)
"""


def build(kind, folder, **environment):
    code = f"from setuptools import build_meta; print(build_meta.build_{kind}('dist'))"
    command, environment = [sys.executable, "-c", code], os.environ | environment
    said = subprocess.check_output(command, cwd=folder, env=environment, text=True)
    return folder / "dist" / said.split()[-1]


@pytest.fixture
def source(tmp_path):
    ignored = shutil.ignore_patterns(".venv", ".git", ".*_cache", "build", "*.so", "*.egg-info")
    return shutil.copytree(ROOT, tmp_path / "source", ignore=ignored)


def test_the_sdist_holds_what_its_tests_need(source):
    with tarfile.open(build("sdist", source)) as sdist:
        names = {name.partition("/")[2] for name in sdist.getnames()}
    for folder in ("tests", "docs", "notebooks", "housegraph"):
        files = (path for path in (source / folder).rglob("*.*") if path.suffix != ".pyc")
        assert {path.relative_to(source).as_posix() for path in files} <= names


def test_without_a_compiler_the_search_is_interpreted_and_says_so_once(source, tmp_path):
    with zipfile.ZipFile(build("wheel", source, CC="no-such-compiler")) as wheel:
        site = tmp_path / "site"
        wheel.extractall(site)
    run = subprocess.run(
        [sys.executable, "-c", SLOW_TWICE], cwd=site, capture_output=True, text=True
    )
    assert run.stdout.split() == [str(site / "housegraph" / "__init__.py"), "1"]
    assert run.stderr.count("install a C compiler") == 1


def test_the_build_asks_for_zig_only_where_no_compiler_works(source, compiled):
    def requirements(**environment):
        code = "from setuptools import build_meta as b; print(b.get_requires_for_build_wheel())"
        command, environment = [sys.executable, "-c", code], os.environ | environment
        said = subprocess.check_output(command, cwd=source, env=environment, text=True)
        return said.splitlines()[-1]

    assert "ziglang" not in requirements()
    assert "ziglang" in requirements(CC="false")
    assert "ziglang" not in requirements(CC="false", HOUSEGRAPH_NO_ZIG="1")


def test_in_an_uncompiled_clone_the_advice_names_that_cause(source):
    run = subprocess.run(
        [sys.executable, "-c", SLOW_TWICE], cwd=source, capture_output=True, text=True
    )
    assert f"uncompiled source in {source}; run 'pip install -e .'" in run.stderr


def test_the_citation_has_the_present_version():
    assert f"\nversion: {hg.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
