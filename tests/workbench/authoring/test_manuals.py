"""The tutorials and the guides are followed, block by block, in an empty folder."""

import re
import shlex
import subprocess
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[3] / "docs"


@pytest.mark.parametrize(
    "page",
    [
        "first-parse.md",
        "tutorial.md",
        "add-a-word.md",
        "articles.md",
        "mending.md",
        "chart-lesson.md",
        "correcting.md",
        "new-language.md",
        "base.md",
        "unspaced.md",
        "thai.md",
    ],
)
def test_the_page_does_what_it_says(page, tmp_path, monkeypatch, run_ucp):
    monkeypatch.chdir(tmp_path)
    Path("tiny.conllu").write_bytes((DOCS / "tiny.conllu").read_bytes())
    text, commands = (DOCS / page).read_text(encoding="utf-8"), 0
    for language, mode, file, body in re.findall(r"```(\w+)(?: (file|append)=(\S+))?\n(.*?)```", text, re.DOTALL):
        if file:
            Path(file).parent.mkdir(exist_ok=True)
            with Path(file).open("a" if mode == "append" else "w", encoding="utf-8") as stream:
                stream.write(body)
        elif language == "python":
            exec(body, {})
        else:
            for call, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", body, re.MULTILINE):
                program, *arguments = shlex.split(call)
                if program != "ucp":
                    subprocess.run([program, *arguments], check=True)
                    continue
                script = "".join(re.findall(r"^ucp> (.*\n)", shown, re.MULTILINE))
                done = run_ucp(*arguments, *["--echo"] * bool(script), input=script)
                said = done.stdout + re.sub(r"ucp: indexing .*\n", "", done.stderr)
                pattern = ".*".join(map(re.escape, re.split(r"\.\.\.\n(?=ucp> )|\.\.\.", shown.rstrip())))
                assert re.fullmatch(pattern, said.rstrip(), re.DOTALL), f"{call}\n{said}"
                commands += 1
    assert commands == text.count("\n$ ucp ") > 0
