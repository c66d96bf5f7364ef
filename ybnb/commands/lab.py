"""JupyterLab on a reader's copy."""

import os
from pathlib import Path

SETTINGS = Path(__file__).with_name("jupyter")


def prefer_our_settings() -> None:
    """Put jupyter/ first on Jupyter's search paths, for this process only.

    It turns off the question about news, and names the Python that runs the server as the
    kernel "python3". A reader may have registered another environment under that name.
    """
    for variable in ("JUPYTER_CONFIG_PATH", "JUPYTER_PATH"):
        paths = str(SETTINGS), os.environ.get(variable)
        os.environ[variable] = os.pathsep.join(filter(None, paths))


def serve(folder: Path, options: list[str], reminder: str = "") -> None:
    """Serve the folder until the reader stops JupyterLab.

    The reminder is printed once JupyterLab's own first lines, a screenful, have gone by.
    """
    from jupyterlab.labapp import LabApp

    if not os.access(folder / "notebooks", os.W_OK):
        raise ValueError(
            f"{folder} is read-only, so answers could not be saved. Name another folder"
        )
    prefer_our_settings()
    server = LabApp.initialize_server([f"--ServerApp.root_dir={folder}", *options])
    # Nothing listens yet. Asking the server covers every option and configuration file.
    if server.extra_args:
        raise ValueError(f"{server.extra_args[0]} is not an option. Name the folder first")
    local = server.ip in ("127.0.0.1", "::1", "localhost")
    if not (local and server.identity_provider.auth_enabled):
        raise ValueError(
            "the token and the loopback address stay, and an option or your Jupyter settings "
            f"drop one. To serve the copy in another way, start JupyterLab yourself in {folder}"
        )
    server.io_loop.call_later(2, lambda: print(f"\n{reminder}\n", flush=True))
    server.start()
