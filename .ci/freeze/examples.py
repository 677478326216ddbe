"""Gathers the Rust examples of a release, from its doc comments and its manual, as tests."""

import re
from pathlib import Path

DOC_COMMENT = re.compile(r"^\s*//[/!] ?(.*)$", re.MULTILINE)
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def write(checkout: Path) -> str:
    tests = []
    for path in [
        checkout / "README.md",
        *sorted(checkout.glob("docs/*.md")),
        *sorted(checkout.glob("crates/*/README.md")),
        *sorted(checkout.glob("crates/*/src/**/*.rs")),
    ]:
        text, language = path.read_text("utf-8"), "rust"
        if path.suffix == ".rs":
            text, language = "\n".join(DOC_COMMENT.findall(text)), ""
        place = re.sub(r"\W", "_", path.relative_to(checkout).with_suffix("").as_posix().removeprefix("crates/"))
        blocks = [block for found, block in BLOCK.findall(text) if found == language]
        tests += [test(f"{place.lower()}_{number}", block) for number, block in enumerate(blocks, 1)]
    return "".join(tests)


def test(name: str, block: str) -> str:
    lines = [re.sub(r"^(\s*)#( |$)", r"\1", line) for line in block.splitlines()]
    if "fn main()" in block:
        lines.append("main().unwrap();")
    result = " -> Result<(), impl std::fmt::Debug>" if lines[-1].startswith("Ok::<") else ""
    body = "".join(f"    {line}".rstrip() + "\n" for line in lines)
    return f"\n#[test]\nfn {name}(){result} {{\n{body}}}\n"
