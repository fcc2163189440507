"""The time of a clean `make` of the last commit, and the size of its wheel once installed."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        checkout, user = Path(name, "checkout"), Path(name, "user")
        subprocess.run(["git", "clone", "--quiet", ROOT, checkout], check=True)
        for title, targets in ("with the installation", [["all"]]), ("after make clean", [["clean"], ["all"]]):
            start = time.perf_counter()
            for target in targets:
                subprocess.run(["make", *target], cwd=checkout, check=True, capture_output=True)
            print(f"make, {title}: {time.perf_counter() - start:.0f} s", flush=True)
        subprocess.run(["make", "wheel"], cwd=checkout, check=True, capture_output=True)
        subprocess.run([sys.executable, "-m", "venv", "--without-pip", user], check=True)
        pip = [sys.executable, "-m", "pip", "--python", user / "bin" / "python", "--disable-pip-version-check"]
        subprocess.run([*pip, "install", "--quiet", *checkout.glob("dist/*-any.whl")], check=True)
        print(f"installed: {sum(path.lstat().st_size for path in user.rglob('*')) / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
