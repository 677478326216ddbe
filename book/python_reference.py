"""The reference of the Python package. Griffe reads it from the source, so it needs neither a build nor PyTorch."""

import re
from pathlib import Path

import griffe
import griffe2md

PACKAGE = Path(__file__).resolve().parents[1] / "crates/polarsoft-py/python/polarsoft"
STYLE: griffe2md.ConfigDict = {
    "heading_level": 1,
    "inherited_members": False,
    "show_if_no_docstring": False,
    "summary": {"classes": True, "functions": True, "modules": True},
}


class Assignable(griffe.Extension):
    """Shows what the package's `@assignable` decorates as the property that it is."""

    def on_class_members(self, *, cls: griffe.Class, **_: object) -> None:
        for name, method in cls.functions.items():
            if any(str(decorator.value) == "assignable" for decorator in method.decorators):
                cls.set_member(name, griffe.Attribute(name, annotation=method.returns, docstring=method.docstring))


def markdown() -> str:
    package = griffe.load(
        PACKAGE,
        extensions=griffe.load_extensions(Assignable()),
        docstring_parser="google",
        docstring_options={"warnings": False},
        allow_inspection=False,
        resolve_aliases=True,
    )
    text = griffe2md.render_object_docs(package, STYLE)
    text = re.sub(r"^>>> .*(\n.+)*", r"```python\n\g<0>\n```", text, flags=re.MULTILINE)

    # Griffe leaves the anchors to the site, and links even the types that have none.
    heading = re.compile(r"^#+ `(polarsoft[\w.]*)`$", re.MULTILINE)
    anchors = set(heading.findall(text))
    text = heading.sub(r"\g<0> {#\1}", text)

    def link(match: re.Match[str]) -> str:
        public = re.sub(r"\._\w+\.", ".", match[2])
        return f"[{match[1]}](#{public})" if public in anchors else match[1]

    return re.sub(r"\[([^\[\]]+)\]\(#([\w.]+)\)", link, text)
