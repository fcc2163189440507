"""Compiles or converts the file `source` with hfst: `python hfst_worker.py lexc|twolc|resolved-twolc|binary`.

It runs as a script of its own, since importing hfst after pynini hangs, and since hfst aborts on a damaged file.
It writes plain OpenFst files, numbered from 0: one for a lexicon, and one for each twolc rule.
"""

import sys


def main(kind: str) -> int:
    import hfst

    if kind == "lexc":
        results = [hfst.compile_lexc_file("source", verbosity=0)]
    elif kind == "binary":
        results = list(hfst.HfstInputStream("source"))
    else:
        # The package has these two options the wrong way round.
        swapped = {"resolve_left_conflicts": True, "resolve_right_conflicts": kind == "resolved-twolc"}
        if hfst.compile_twolc_file("source", "rules", **swapped):
            return 1
        results = list(hfst.HfstInputStream("rules"))
    for number, result in enumerate(results):
        if result is None:
            return 1
        result.convert(hfst.ImplementationType.TROPICAL_OPENFST_TYPE)
        stream = hfst.HfstOutputStream(filename=f"{number}.fst", hfst_format=False)
        stream.write(result)
        stream.close()
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
