"""Unix filters for the word-order problem in machine translation, as library functions.

`__init__.pyi` lists the whole public API; every submodule is private. A function's module is
imported when the function is first used, so that a filter never pays for another's libraries.
"""

import lazy_loader

__version__ = "0.2.0"
__getattr__, _, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
