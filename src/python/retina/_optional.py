import importlib
from typing import Any


def require(module: str, package: str) -> Any:
    """Imports a module that only some uses need."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as fault:
        if fault.name != module:
            raise
        raise ModuleNotFoundError(f"this needs {module}: pip install {package}") from None
