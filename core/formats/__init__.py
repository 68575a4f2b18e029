"""Reading and writing graph files. Each format is a module, imported when it is first needed."""

from core.formats.reading import Loaded, documents, load, load_all, load_text
from core.formats.registry import FORMATS, NATIVE, Format
from core.formats.writing import dumps, losses, save, write_atomically

__all__ = [
    "FORMATS",
    "NATIVE",
    "Format",
    "Loaded",
    "documents",
    "dumps",
    "load",
    "load_all",
    "load_text",
    "losses",
    "save",
    "write_atomically",
]
