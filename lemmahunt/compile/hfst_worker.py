"""Compiles one lexc or twolc file with hfst: `python hfst_worker.py lexc|twolc SOURCE FOLDER`.

It runs as a script of its own, since importing hfst after pynini hangs. It writes plain OpenFst files, numbered
from 0: one for a lexicon, and one for each twolc rule.
"""

import sys


def main(kind: str, source: str, folder: str) -> int:
    import hfst

    if kind == "lexc":
        results = [hfst.compile_lexc_file(source, verbosity=0)]
    elif hfst.compile_twolc_file(source, f"{folder}/rules", silent=True) == 0:
        results = list(hfst.HfstInputStream(f"{folder}/rules"))
    else:
        return 1
    for number, result in enumerate(results):
        if result is None:
            return 1
        stream = hfst.HfstOutputStream(filename=f"{folder}/{number}.fst", hfst_format=False)
        stream.write(result)
        stream.close()
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
