"""Compiles the extension module against the NEST that is installed."""

import hashlib
import os
import shlex
import subprocess
import tempfile
from pathlib import Path

from retina._optional import require

PACKAGE = Path(__file__).parent
SOURCES = PACKAGE / "nest_module"
NEEDS = "It needs a C++20 compiler, and Debian's libboost-dev and libltdl-dev."


def build_module() -> str:
    """Returns the path to give to `nest.Install`. It is compiled once, into the user's cache.

    `CXX` and `CXXFLAGS` are honoured.
    """
    nest = require("nest", "nest-simulator")
    headers = find_headers(Path(nest.__file__).parent)
    compiler = [
        *shlex.split(os.environ.get("CXX", "c++")),
        *("-std=c++20", "-O1", "-fPIC", "-fopenmp", f"-I{PACKAGE / 'include'}"),
        *shlex.split(os.environ.get("CXXFLAGS", "")),
    ]
    recipe = hashlib.sha256(repr([compiler, headers]).encode())
    for file in [headers / "config.h", PACKAGE / "lib/libretina.so", *sorted(SOURCES.iterdir())]:
        recipe.update(file.read_bytes())
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    module = cache / "retina" / recipe.hexdigest()[:16] / "retina_module.so"
    if not module.exists():
        compile_module(compiler, headers, module)
    return str(module)


def find_headers(package: Path) -> Path:
    """A wheel has them in its package, and a built NEST under its prefix."""
    for folder in (package, *package.parents):
        if (folder / "include/nest/nest_extension_interface.h").exists():
            return folder / "include/nest"
    raise RuntimeError(f"NEST's headers are neither in nor above {package}")


def has_old_strings() -> bool:
    """Whether NEST has the std::string of GCC 4, as its wheels do; then so must the node."""
    kernel = Path(require("nest.nestkernel_api", "nest-simulator").__file__)
    return b"_ZNK4nest4Node8get_nameEv" in kernel.read_bytes()


def compile_module(compiler: list[str], headers: Path, module: Path) -> None:
    module.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=module.parent) as folder:
        node, built = Path(folder) / "node.o", Path(folder) / module.name
        strings = f"-D_GLIBCXX_USE_CXX11_ABI={0 if has_old_strings() else 1}"
        run(*compiler, strings, "-isystem", headers, "-c", SOURCES / "node.cpp", "-o", node)
        library = [f"-L{PACKAGE / 'lib'}", "-Xlinker", f"-rpath={PACKAGE / 'lib'}", "-lretina"]
        run(*compiler, "-shared", node, SOURCES / "shared_retina.cpp", *library, "-o", built)
        built.replace(module)


def run(*command: str | Path) -> None:
    try:
        outcome = subprocess.run(command, capture_output=True, text=True, errors="replace")
    except OSError as fault:
        raise RuntimeError(f"cannot build the NEST module: {fault}. {NEEDS}") from None
    if outcome.returncode != 0:
        raise RuntimeError(f"cannot build the NEST module. {NEEDS}\n{outcome.stderr[:3000]}")
