import os

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True, scope="session")
def application(qapp):
    """Rendering a figure would otherwise start a QGuiApplication, under which the first widget aborts."""
    yield
    qapp.clipboard().clear()  # offscreen, it outlives Python, and data of ours in it would crash the exit
