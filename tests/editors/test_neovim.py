"""Drives the language server from a real Neovim, with the configuration that the manual gives."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytest.importorskip("pygls")
pytestmark = pytest.mark.skipif(not shutil.which("nvim"), reason="needs Neovim")
MANUAL = Path(__file__).parents[2] / "docs/editors.md"
SESSION = r"""
local seen = {}
local function text() return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n") end
local function marked(count)
  vim.wait(120000, function() return #vim.diagnostic.get(0) == count end, 20)
  assert(#vim.diagnostic.get(0) == count, vim.inspect(vim.diagnostic.get(0)))
  return vim.tbl_map(function(d)
    return vim.api.nvim_buf_get_text(0, d.lnum, d.col, d.end_lnum, d.end_col, {})[1]
  end, vim.diagnostic.get(0))
end
local function choose(pattern, title)
  assert(vim.fn.search(pattern, "cw") > 0)
  vim.ui.select = function(items, options, chosen)
    for _, item in ipairs(items) do
      if options.format_item(item):find(title, 1, true) then return chosen(item) end
    end
  end
  vim.lsp.buf.code_action()
end
local function hover(pattern)
  assert(vim.fn.search(pattern, "cw") > 0)
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/hover", vim.lsp.util.make_position_params(), 120000))
  return answer.result and answer.result.contents.value or "nothing"
end
local ok, problem = pcall(function()
  vim.cmd("edit brief.md")
  seen.opened = marked(3)
  seen.hover, seen.hover_on_code = hover("Müllsäcke"), hover("xqzpf")
  choose("Brüke", "→ Brücke")
  marked(2)
  choose("Qwürtzpf", "my words")
  marked(1)
  choose("Flu", "→ Fluss")
  marked(0)
  vim.api.nvim_buf_set_lines(0, -1, -1, true, { "", "Er ist verswunden." })
  seen.typed, seen.markdown = marked(1), text()
  vim.cmd("edit! brief.tex")
  marked(1)
  choose("Br", "→ Brücke")
  marked(0)
  seen.latex = text()
end)
seen.problem = not ok and problem or nil
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
vim.cmd("qall!")
"""
MARKDOWN = "# Müllsäcke\n\n🙂 Über\x0c die **Brüke** geht `xqzpf` ein Qwürtzpf\nzum Flu&szlig;.\n\n```\nxqzpf\n```"


@pytest.fixture(scope="module")
def session(tmp_path_factory):
    folder = tmp_path_factory.mktemp("nvim")
    [configuration] = re.findall(r"```lua\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.S)
    files = {"init.lua": configuration, "session.lua": SESSION, "brief.md": MARKDOWN}
    for name, text in (files | {"brief.tex": 'Die \\emph{Br\\"uke} hat $xqz$ B\\"ogen.'}).items():
        (folder / name).write_text(text, encoding="utf-8")
    homes = {f"XDG_{kind}_HOME": str(folder) for kind in ("CONFIG", "CACHE", "DATA", "STATE")}
    subprocess.run(
        ["nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "-c", "luafile session.lua"],
        cwd=folder,
        env=os.environ | homes | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"},
        stdin=subprocess.DEVNULL,
        check=True,
        timeout=600,
    )
    seen = json.loads((folder / "seen.json").read_text(encoding="utf-8"))
    assert "problem" not in seen, seen["problem"]
    return seen | {"personal": (folder / "lemmahunt/personal.dic").read_text(encoding="utf-8")}


def test_diagnostics_cover_the_faulty_prose_and_follow_typing(session):
    assert session["opened"] == ["Brüke", "Qwürtzpf", "Flu&szlig;"]
    assert session["typed"] == ["verswunden"]


def test_quick_fixes_keep_the_markup(session):
    assert (
        session["markdown"] == MARKDOWN.replace("Brüke", "Brücke").replace("&szlig;", "ss") + "\n\nEr ist verswunden."
    )
    assert session["latex"] == 'Die \\emph{Br\\"ucke} hat $xqz$ B\\"ogen.'


def test_an_added_word_is_saved(session):
    assert session["personal"] == "Qwürtzpf\n"


def test_hover_shows_the_derivation_of_prose_only(session):
    assert "Müll+Sack" in session["hover"] and "underlying" in session["hover"]
    assert session["hover_on_code"] == "nothing"
