"""Compiles the hot modules to C with Cython: `python -m lemmahunt.compile.extensions [MODULE...]`.

Without a C compiler it says so and succeeds, since the sources give the same results.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import zlib
from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from lemmahunt import native

MODULES = sorted(
    ".".join(path.relative_to(native.PACKAGE.parent).with_suffix("").parts) for path in native.PACKAGE.rglob("*.pxd")
)
"""A module is compiled if a `.pxd` file beside it gives its C types."""
_DIRECTIVES = {"language_level": 3, "annotation_typing": False}
"""Annotations are for mypy alone."""
_UNCHECKED = {"boundscheck": False, "wraparound": False, "initializedcheck": False}
_NUMERIC_MODULES = ("lemmahunt.automata.search", "lemmahunt.automata.flat")
"""The others spend their time in Python's own functions, where more optimization gains nothing."""
_SETUP = """
import json, sys
from setuptools import Extension, setup
name, source, flags, directives = json.loads(sys.argv[1])
extensions = [Extension(name, [source], extra_compile_args=flags)]
if directives:
    from Cython.Build import cythonize
    options = {"build_dir": "c", "quiet": True, "compiler_directives": directives, "include_path": sys.argv[2:]}
    extensions = cythonize(extensions, **options)
setup(name=name, ext_modules=extensions, script_args=["--quiet", "build_ext", "--build-lib", "built"])
"""
_PRELUDE = """#define PY_SSIZE_T_CLEAN
#include <Python.h>
#undef PyTuple_CheckExact
#define PyTuple_CheckExact PyTuple_Check
"""
"""Cython then reads a named tuple as fast as a plain one. So no subclass of tuple may change its items or length."""
_PROBE = "#include <Python.h>\nPyMODINIT_FUNC PyInit_probe(void) { return NULL; }\n"


def compile_extensions(wanted: Collection[str] = MODULES) -> bool:
    """Bring the extensions up to date, and tell whether there are any."""
    if os.environ.get(native.SWITCH):
        return False
    if native.MODULES.issuperset(wanted) and native.MODULES.issubset(MODULES):
        return True
    if not _has_compiler():
        print("no C compiler or no Python headers: the search will run uncompiled, and slower", file=sys.stderr)
        return False
    native.FOLDER.mkdir(exist_ok=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(_compile, [module for module in wanted if not _is_built(module)]))
    sizes = {module: native.extension_of(module).stat().st_size for module in MODULES if _is_built(module)}
    record = [(module, native.checksum(module), sizes.get(module, 0), sorted(_cimported(module))) for module in MODULES]
    (new := native.RECORD.with_suffix(".work")).write_text(json.dumps(record), encoding="utf-8")
    new.replace(native.RECORD)  # the grammars may be compiling meanwhile
    return True


def _has_compiler() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "probe.c").write_text(_PROBE, encoding="utf-8")
        return not _build(folder, "probe", "probe.c", {}).returncode


def _stamp(module: str) -> str:
    made_from = b"".join(map(_types, sorted(_cimported(module)))) + Path(__file__).read_bytes()
    return f"{zlib.crc32(made_from, native.checksum(module))} {native.extension_of(module).stat().st_size}"


def _is_built(module: str) -> bool:
    try:
        return Path(f"{native.extension_of(module)}.work").read_text() == _stamp(module)
    except FileNotFoundError:
        return False


def _compile(module: str) -> None:
    target, directives = native.extension_of(module), _DIRECTIVES | (_UNCHECKED if module in _NUMERIC_MODULES else {})
    with tempfile.TemporaryDirectory(dir=native.FOLDER) as folder:
        done = _build(folder, module, str(native.source_of(module)), directives)
        if done.returncode:
            sys.exit(f"{done.stdout}{done.stderr}{module} did not compile")
        next(Path(folder, "built").rglob(f"*{target.suffix}")).replace(target)
    Path(f"{target}.work").write_text(_stamp(module))
    print(f"C: {module}", file=sys.stderr)


def _types(module: str) -> bytes:
    return native.source_of(module).with_suffix(".pxd").read_bytes()


def _cimported(module: str) -> set[str]:
    """The modules whose layout this one knows, itself among them."""
    others = re.findall(r"^from (lemmahunt\S+) cimport", _types(module).decode(), re.MULTILINE)
    return {module}.union(*map(_cimported, others))


def _build(folder: str, module: str, source: str, directives: dict[str, int]) -> "subprocess.CompletedProcess[str]":
    """setuptools knows each platform's compiler, and needs a process and a folder of its own."""
    # Fused multiplication would round otherwise than Python does.
    flags = [] if os.name == "nt" else ["-O2" if module in _NUMERIC_MODULES else "-O1", "-g0", "-ffp-contract=off"]
    flags += ["-fno-plt"] * (sys.platform == "linux") + ["/FI" if os.name == "nt" else "-include", "prelude.h"]
    Path(folder, "prelude.h").write_text(_PRELUDE, encoding="utf-8")
    job = json.dumps([module, source, flags, directives])
    command = [sys.executable, "-c", _SETUP, job, str(native.PACKAGE.parent)]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace")


if __name__ == "__main__":
    compile_extensions(sys.argv[1:] or MODULES)
