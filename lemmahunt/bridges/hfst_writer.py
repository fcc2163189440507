"""Writes an OpenFst generator in HFST's formats: `python hfst_writer.py SOURCE FOLDER`.

It runs as a script of its own, since importing hfst after pynini hangs.
"""

import sys


def main(source: str, folder: str) -> None:
    import hfst

    transducer = hfst.HfstInputStream(source).read()
    for name in ("generator", "analyser"):
        transducer.set_name(f"lemmahunt {name}")
        for suffix, kind in ("hfst", "TROPICAL_OPENFST_TYPE"), ("hfstol", "HFST_OLW_TYPE"):
            converted = transducer.copy()
            converted.convert(getattr(hfst.ImplementationType, kind))
            stream = hfst.HfstOutputStream(filename=f"{folder}/{name}.{suffix}", type=converted.get_type())
            stream.write(converted)
            stream.close()
        transducer.invert()


if __name__ == "__main__":
    main(*sys.argv[1:])
