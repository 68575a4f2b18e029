"""Reading and writing graph files. Each format is a module, imported when it is first needed."""

from core.formats.choices import NeedsChoice, Reading, TableOptions
from core.formats.reading import GraphFile, Loaded, Source, documents, load, load_all, load_text, open_file
from core.formats.registry import FORMATS, NATIVE, Format
from core.formats.writing import dumps, losses, save, write_atomically

__all__ = [
    "FORMATS",
    "NATIVE",
    "Format",
    "GraphFile",
    "Loaded",
    "NeedsChoice",
    "Reading",
    "Source",
    "TableOptions",
    "documents",
    "dumps",
    "load",
    "load_all",
    "load_text",
    "losses",
    "open_file",
    "save",
    "write_atomically",
]
