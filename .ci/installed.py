"""Uses the installed package as its page on PyPI says to. `.ci/wheel` and `.ci/sdist` run this outside the checkout."""

import re
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

import polarsoft

assert Path(polarsoft.__file__).resolve().is_relative_to(Path(sys.prefix).resolve())
package = distribution("polarsoft")
files = {file.name for file in package.files or []}
assert {"LICENSE-APACHE", "LICENSE-MIT", "py.typed", "_native.pyi"} <= files, files

page = package.metadata["Description"]
assert not re.search(r"\]\((?!https://)|<img", page), "PyPI cannot follow a relative link"
exec("\n".join(re.findall(r"^```python\n(.*?)^```", page, re.MULTILINE | re.DOTALL)), {})
commands = re.findall(r"^\$ (polarsoft .*)", page, re.MULTILINE)
assert commands
for command in commands:
    subprocess.run(command.split(), check=True)
version = subprocess.check_output([sys.executable, "-m", "polarsoft", "--version"], text=True)
assert version.split() == ["polarsoft", package.version]
print(f"polarsoft {package.version} works as installed, with {', '.join(polarsoft.available_simd())}")
