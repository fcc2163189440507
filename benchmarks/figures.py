"""Runs the benchmarks behind the figures of the manual, page by page: python benchmarks/figures.py DATA [PAGE...]

Some need Debian's wngerman, hunspell, hunspell-de-de-frami and debian-handbook, or npm.
One that fails is named at the end, and one that serves several pages runs once.
"""

import subprocess
import sys
from pathlib import Path

HANDBOOK = "/usr/share/doc/debian-handbook/html/de-DE"
PAGES = {
    "check": ["check.py {data}/clean.conllu {data}/lexnorm-de.norm --tolerances"],
    "context": [
        "crossvalidate.py {data}",
        "lemmas.py {data}",
        "real_words.py {data}/litkey-train.norm.xz {data}/lexnorm-de-train.norm",
    ],
    "correction": ["corrector.py {data}", f"corrector.py --prose {HANDBOOK}/*.html"],
    "documents": ["documents.py usual {data}/tweets.txt --lines 500", "documents.py awkward"],
    "english": ["english.py {data}"],
    "figures": [
        "lemmas.py {data}",
        "-m lemmahunt evaluate {data}/lexnorm-de.norm --capitalize-sentences",
        "peers.py {data}",
        "ablation.py {data}",
        "missing.py {data}/posts.txt.xz",
        "speed.py {data}/posts.txt.xz",
        "beam.py {data}/tweets.txt",
        "installation.py",
    ],
    "hyphenation": ["structure.py {data}", "peers.py {data}"],
    "lexicon": ["coverage.py /usr/share/dict/ngerman {data}/german-pos-dict.tsv.xz --every 20 --start 13 --lines 300"],
    "scale": ["jobs.py {data}/tweets.txt --times 2 --dask", "jobs.py {data}/tweets.txt --long-lines"],
    "search": [
        "search.py families {data}/morphynet.tsv --every 10",
        "search.py sample {data}/tweets.txt --last 900",
        "search.py speed {data}/tweets.txt --distinct 1500",
    ],
    "structure": ["structure.py {data}", "peers.py {data}"],
    "tokenizer": [
        "tokenizer.py agreement {data}/tweets.txt",
        "tokenizer.py agreement {data}/gsd-unimorph.conllu.xz {data}/clean.conllu",
        "tokenizer.py time {data}/tweets.txt",
        "tokenizer.py scaling",
        "tokenizer.py classes {data}/empirist.vrt",
    ],
    "training": ["normalizers.py {data}"],
    "variants": [
        "variants.py {data}/ren-train.tsv {data}/ren.tsv {data}/ren-plain.txt.xz",
        "variants_candidates.py {data}/ren-plain.txt.xz {data}/tweets.txt",
    ],
}


def run(command: str, data: str) -> bool:
    script, *words = (word.format(data=data) for word in command.split())
    arguments = [
        path for word in words for path in (sorted(Path(word).parent.glob(Path(word).name)) if "*" in word else [word])
    ]
    program = script if script == "-m" else Path(__file__).with_name(script)
    return subprocess.run([sys.executable, program, *arguments]).returncode == 0


def main(data: str, *pages: str) -> str | None:
    if unknown := set(pages) - set(PAGES):
        return f"there is no page {min(unknown)}; there are: {', '.join(PAGES)}"
    served: dict[str, list[str]] = {}
    for page in pages or PAGES:
        for command in PAGES[page]:
            served.setdefault(command, []).append(f"docs/{page}.md")
    failed = []
    for command, names in served.items():
        print(f"\n# {', '.join(names)}: {command.format(data=data)}", flush=True)
        failed += [] if run(command, data) else [command]
    return f"failed: {'; '.join(failed)}" if failed else None


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] else __doc__)
