"""Drives ispell.el and flyspell.el in a real Emacs, which is told nothing but the program's name."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PROGRAM = Path(sys.executable).with_name("lemmahunt-ispell")
pytestmark = pytest.mark.skipif(not shutil.which("emacs"), reason="needs Emacs")
PRELUDE = """
(require 'json) (require 'ispell) (require 'flyspell)
(setq ispell-program-name (getenv "CHECKER") flyspell-mark-duplications-flag nil)
(defun say (value) (princ (json-encode value)) (terpri))
(defun marked ()
  (flyspell-mode 1) (flyspell-buffer)
  (vconcat (mapcar (lambda (o) (buffer-substring-no-properties (overlay-start o) (overlay-end o)))
                   (sort (seq-filter #'flyspell-overlay-p (overlays-in (point-min) (point-max)))
                         (lambda (a b) (< (overlay-start a) (overlay-start b)))))))
(defun corrected (&rest keys)
  (switch-to-buffer (current-buffer))
  (let ((unread-command-events keys) (ispell-silently-savep t)) (ispell-buffer))
  (buffer-string))
"""
TEXT = "Die Kund*innen z.B. grüßen 🙂 für das Café, usw. Über die Brüke gehen Mäuse im Fluß.\\n"


@pytest.fixture
def emacs(tmp_path):
    def run(program, *flags):
        (script := tmp_path / "script.el").write_text(f";; -*- coding: utf-8 -*-{PRELUDE}{program}", encoding="utf-8")
        environment = os.environ | {"CHECKER": str(PROGRAM), "HOME": str(tmp_path), "XDG_CONFIG_HOME": str(tmp_path)}
        done = subprocess.run(
            ["emacs", "--batch", *flags, "-l", script],
            env=environment | {"LC_ALL": "C.UTF-8"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            timeout=300,
        )
        assert done.returncode == 0, done.stderr
        return [json.loads(line) for line in done.stdout.splitlines()]

    return run


@pytest.mark.parametrize(("dictionary", "flags"), [("nil", ["-Q"]), ('"deutsch8"', [])])
def test_flyspell_marks_whole_words_in_small_and_large_buffers(emacs, dictionary, flags):
    small, large = emacs(
        f"""(setq ispell-dictionary {dictionary})
        (with-temp-buffer (text-mode) (insert "{TEXT}") (say (marked)))
        (with-temp-buffer (text-mode) (dotimes (_ 20) (insert "{TEXT}")) (say (marked)))""",
        *flags,
    )
    assert small == ["Brüke", "Fluß"]
    assert large == small * 20


def test_ispell_replaces_and_saves_and_changes_dictionary(emacs, tmp_path):
    assert emacs(
        f"""(ispell-change-dictionary "german8" t)
        (with-temp-buffer (text-mode) (insert "{TEXT}Ein Qwürtzpf.") (say (corrected ?0 ?0 ?i)))
        (with-temp-buffer (insert "gut") (corrected))  ; its answer shows that the saving is done
        (ispell-change-dictionary "de_CH" t)
        (with-temp-buffer (text-mode) (insert "Die Strasse, die Straße, ein Qwürtzpf.") (say (marked)))""",
        "-Q",
    ) == [TEXT.replace("Brüke", "Brücke").replace("Fluß", "Fluss").replace("\\n", "\nEin Qwürtzpf."), ["Straße"]]
    assert (tmp_path / "lemmahunt/personal.dic").read_text(encoding="utf-8") == "Qwürtzpf\n"


def test_ispell_leaves_tex_alone(emacs):
    [text] = emacs(
        r"""(with-temp-buffer (latex-mode)
        (insert "Die \\emph{Brüke} \\xqzpf hat $xqz$ Bögen.") (say (corrected ?0)))""",
        "-Q",
    )
    assert text == r"Die \emph{Brücke} \xqzpf hat $xqz$ Bögen."


def test_ispell_word_in_english(emacs):
    assert emacs(
        """(ispell-change-dictionary "british" t)
        (with-temp-buffer (switch-to-buffer (current-buffer)) (insert "I don't recieve")
          (insert ":it now.") (search-backward "ieve")
          ;; Without a display, highlighting rewrites the word and so moves ispell-word's own markers.
          (let ((unread-command-events '(?0)) (ispell-highlight-p nil)) (ispell-word))
          (say (buffer-string)))""",
        "-Q",
    ) == ["I don't receive:it now."]
