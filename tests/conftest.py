import os

from hypothesis import settings

settings.register_profile("quick", max_examples=40, derandomize=True, deadline=None, database=None)
settings.load_profile("quick")


def pytest_configure(config):
    """Plain `pytest` gets what `make test` arranges."""
    # Otherwise the first chapter to draw would report that a font cache is being built.
    if config.pluginmanager.has_plugin("nbval"):
        import matplotlib.font_manager  # noqa: F401
    # Workers and kernels inherit these. With a worker on each core, more threads only compete.
    if config.getoption("numprocesses", None):
        for name in "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS":
            os.environ.setdefault(name, "1")
