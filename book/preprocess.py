"""An mdBook preprocessor that makes a whole site of pages which are written for a git host.

There a link may lead to any file of the repository. On the site, such a file becomes a page under `repository/`,
a crate's folder stands for its rustdoc, and the Python package's folder for the reference made from its docstrings.
"""

import json
import posixpath
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import python_reference

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
LANGUAGES = {".c": "c", ".h": "c", ".py": "python", ".rs": "rust,noplayground", ".toml": "toml", ".yml": "yaml"}
# Code is matched too, so that what looks like a link inside it is passed over.
CODE_OR_LINK = re.compile(r"^```.*?^```|`[^`\n]*`|\]\((?P<target>[^)#:\s]+)(?=[)#])", re.MULTILINE | re.DOTALL)

Chapter = dict[str, Any]


def place(file: Path) -> str:
    """Where the site has a file or a folder of the repository."""
    if file == DOCS / "SUMMARY.md":
        return "toc.html"
    if file.is_relative_to(DOCS):
        return file.relative_to(DOCS).as_posix()
    if file == ROOT / "README.md":
        return "index.md"
    if file == python_reference.PACKAGE:
        return "python-reference.md"
    if file.parent == ROOT / "crates":
        return f"rustdoc/{file.name.replace('-', '_')}/index.html"
    if not file.is_file():
        sys.exit(f"a page links to {file}, which is neither a file nor a crate")
    # Hosts leave out a folder whose name begins with a dot.
    path = "/".join(part.lstrip(".") for part in file.relative_to(ROOT).parts)
    return f"repository/{path.removesuffix('.md')}.md"


def relinked(page: Path, linked: list[Path]) -> str:
    """The text of a page with its links as the site needs them. Their targets are added to `linked`."""

    def relink(match: re.Match[str]) -> str:
        if not match["target"]:
            return match[0]
        target = (page.parent / match["target"]).resolve()
        linked.append(target)
        return "](" + posixpath.relpath(place(target), posixpath.dirname(place(page)) or ".")

    return CODE_OR_LINK.sub(relink, page.read_text("utf-8"))


def listing(file: Path) -> str:
    return f"# {file.relative_to(ROOT)}\n\n`````{LANGUAGES.get(file.suffix, 'text')}\n{file.read_text('utf-8')}`````\n"


def chapters(items: list[Any]) -> Iterator[Chapter]:
    for item in items:
        if isinstance(item, dict) and "Chapter" in item:
            yield item["Chapter"]
            yield from chapters(item["Chapter"]["sub_items"])


def add_below(parent: Chapter, name: str, path: str, content: str) -> None:
    number = [*parent["number"], len(parent["sub_items"]) + 1]
    chapter = {"name": name, "content": content, "path": path, "number": number, "sub_items": []}
    parent["sub_items"].append({"Chapter": {**chapter, "parent_names": [parent["name"]]}})


def complete(items: list[Any]) -> None:
    pages = {(DOCS / chapter["path"]).resolve(): chapter for chapter in chapters(items)}
    if missing := {*DOCS.rglob("*.md")} - {*pages, DOCS / "SUMMARY.md"}:
        sys.exit(f"docs/SUMMARY.md lacks {', '.join(sorted(map(place, missing)))}")

    linked: list[Path] = []
    for page, chapter in pages.items():
        chapter.update(content=relinked(page, linked), path=place(page))

    reference = pages[DOCS / "api.md"]
    add_below(reference, "Python reference", place(python_reference.PACKAGE), python_reference.markdown())
    done = set(pages)
    for file in linked:  # This grows, as a linked page has links of its own.
        if place(file).startswith("repository/") and file not in done:
            done.add(file)
            content = relinked(file, linked) if file.suffix == ".md" else listing(file)
            add_below(reference, file.name, place(file), content)


if __name__ == "__main__" and sys.argv[1:2] != ["supports"]:
    _, book = json.load(sys.stdin)
    complete(book["items"])
    json.dump(book, sys.stdout)
