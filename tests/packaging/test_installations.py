"""Every way to install, tried from outside the checkout."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

TOP = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def outside_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("DISPLAY", raising=False)


def run(*command):
    outcome = subprocess.run(command, capture_output=True, text=True)
    assert outcome.returncode == 0, outcome.stdout + outcome.stderr
    return outcome.stdout


def check_main_example(program):
    run(TOP / "retina", TOP / "retina_scripts/example_1.py", "-o", "expected")
    run(program, "example_1.py")
    assert Path("results/edge.csv").read_text() == Path("expected/edge.csv").read_text()
    assert str(TOP / "retina_scripts") not in Path("results/run.json").read_text()


def last_of_edge():
    return float(Path("results/edge.csv").read_text().split(",")[-1])


def test_the_deb():
    run("cpack", "--config", TOP / "build/CPackConfig.cmake", "-B", Path.cwd())
    (package,) = Path().glob("retina_*.deb")
    assert "libhwy1" in run("dpkg-deb", "--field", package, "Depends")
    run("dpkg-deb", "--extract", package, "root")
    check_main_example("root/usr/bin/retina")
    run("root/usr/bin/corem", "example_1.py", "-o", "old")
    assert Path("old/edge").exists()


def test_the_man_page_has_every_option():
    page = run("man", "--local-file", TOP / "docs/retina.1")
    for command in ([], ["sweep"], ["fit"]):
        for option in re.findall(r"--[a-z-]+", run(TOP / "retina", *command, "--help")):
            assert option in page


def test_the_manuals_cmake_project_links_the_installed_library():
    run("cmake", "--install", TOP / "build", "--prefix", Path.cwd() / "prefix")
    check_main_example("prefix/bin/retina")
    assert Path("prefix/share/man/man1/retina.1").exists()
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", (TOP / "docs/cpp.md").read_text(), re.DOTALL))
    Path("CMakeLists.txt").write_text(blocks["cmake"])
    Path("main.cpp").write_text(blocks["cpp"])
    strict = "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror"
    run("cmake", "-B", "built", f"-DCMAKE_PREFIX_PATH={Path.cwd() / 'prefix'}", strict)
    run("cmake", "--build", "built")
    assert float(run("built/cortex").split()[0]) == pytest.approx(last_of_edge(), rel=1e-5)
    (library,) = Path("prefix").rglob("libretina.so")
    assert not re.search("cimg|hwy", run("nm", "--dynamic", "--defined-only", library))


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_pip_installs_the_package_and_the_program(source):
    if source == "git" and not (TOP / ".git").exists():
        pytest.skip("this is not a git checkout")
    run(sys.executable, "-m", "venv", "env")
    wheel = next((TOP / "build/wheel").glob("*.whl"))
    run("env/bin/pip", "install", wheel if source == "wheel" else f"git+{TOP.as_uri()}")
    check_main_example("env/bin/retina")
    program = "import retina; print(retina.Retina('example_1.py').run()['edge'].values[-1])"
    assert float(run("env/bin/python", "-c", program)) == last_of_edge()


def test_missing_libraries_are_named_with_their_packages():
    hidden = "CMAKE_DISABLE_FIND_PACKAGE_hwy=ON;CMAKE_DISABLE_FIND_PACKAGE_NLopt=ON"
    outcome = subprocess.run(
        [sys.executable, "-m", "pip", "wheel", "--no-deps", TOP],
        env=os.environ | {"SKBUILD_CMAKE_DEFINE": hidden, "SKBUILD_BUILD_DIR": str(Path.cwd())},
        capture_output=True,
        text=True,
    )
    assert outcome.returncode != 0
    assert "apt-get install libhwy-dev libnlopt-dev" in outcome.stderr
