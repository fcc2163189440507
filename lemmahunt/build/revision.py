"""Makes a pack of a language as a commit has it: `python -m lemmahunt.build.revision COMMIT LANG PACK`."""

import io
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from lemmahunt.automata.store import COMPILED
from lemmahunt.automata.tables import CHECKOUT
from lemmahunt.build.pack import write_pack
from lemmahunt.compile.compilation import Sources
from lemmahunt.errors import InputError, exit_status


def pack_revision(commit: str, lang: str, target: Path) -> None:
    folders = [f"{kind}/{lang}" for kind in ("lexc", "twolc", "grammars") if (CHECKOUT / kind / lang).is_dir()]
    done = subprocess.run(["git", "archive", "--end-of-options", commit, *folders], cwd=CHECKOUT, capture_output=True)
    if done.returncode or not folders:
        raise InputError(f"{commit} has no language '{lang}': {done.stderr.decode(errors='replace').strip()}")
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(done.stdout)) as archive:
        archive.extractall(folder, filter="data")
        write_pack(Sources.of_language(Path(folder), lang), target, strict=False, similar=COMPILED / lang)


if __name__ == "__main__":
    sys.exit(exit_status(lambda: pack_revision(sys.argv[1], sys.argv[2], Path(sys.argv[3]))))
