"""Write the tables of what each release printed, from the git history: `python -m tools.released`.

By these tables an upgrade tells our files and cells from the reader's.
"""

import io
import json
import subprocess
import tempfile
import zipfile
from pathlib import Path

from tests.saved.releases import RELEASES
from ybnb.commands import copying, editions, material


def unpack(release: str, folder: Path) -> Path:
    command = ["git", "archive", "--format=zip", release]
    archive = subprocess.run(command, cwd=material.ROOT, capture_output=True, check=True).stdout
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    return folder


def tables(checkouts: list[Path]) -> dict[Path, str]:
    """The text of each table, from the checkouts of the releases in their order."""
    fingerprints: dict[str, list[str]] = {}
    chapters: dict[str, list[dict[str, str]]] = {}
    for root in checkouts:
        for name in material.files(root):
            content = (root / name).read_bytes()
            fingerprint = copying.fingerprint(name, content)
            if fingerprint not in fingerprints.setdefault(name, []):
                fingerprints[name].append(fingerprint)
            if name.endswith(".ipynb"):
                edition = editions.Edition.of(material.read_cells(content)).stored()
                if edition not in chapters.setdefault(name, []):
                    chapters[name].append(edition)
    rows = (f" {json.dumps(name)}: {json.dumps(row)}" for name, row in sorted(fingerprints.items()))
    return {
        copying.RELEASED: "{\n" + ",\n".join(rows) + "\n}\n",
        editions.RELEASED: json.dumps(dict(sorted(chapters.items())), indent=1) + "\n",
    }


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        checkouts = [unpack(release, Path(scratch, release)) for release in RELEASES]
        for path, text in tables(checkouts).items():
            path.write_bytes(text.encode())
            print(f"Wrote {path.relative_to(material.ROOT).as_posix()}.")


if __name__ == "__main__":
    main()
