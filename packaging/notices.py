#!/usr/bin/env python3
"""Prints the licence notices of all the code and fonts that a package may hold.

cargo-bundle-licenses finds them, and is installed in the user's cache if it is missing.
"""

import json
import os
import shutil
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
TOOL, TOOL_VERSION = "cargo-bundle-licenses", "^4"
# The tool looks only at the top of a crate, and these notices lie beside the fonts.
FONT_CRATE = "epaint_default_fonts"
RULE = "\n" + "=" * 78 + "\n"
PREFACE = """bookscan is built with the crates and fonts below, which come under these terms.
It also holds Rust's standard library (MIT OR Apache-2.0) and SQLite (public domain).
"""


def find_tool() -> Path:
    cache = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "bookscan-licences"
    tool = Path(shutil.which(TOOL) or cache / "bin" / TOOL)
    if not tool.exists():
        install = ["cargo", "install", "--quiet", "--locked", "--debug", "--root", str(cache), f"{TOOL}@{TOOL_VERSION}"]
        subprocess.run(install, check=True, env={**os.environ, "CARGO_PROFILE_DEV_DEBUG": "false"})
    return tool


def json_of(*command: str | Path) -> Any:
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    if run.returncode != 0:
        sys.exit(run.stderr)
    return json.loads(run.stdout)


def main() -> None:
    packages = json_of("cargo", "metadata", "--locked", "--format-version", "1")["packages"]
    authors = {package["name"]: ", ".join(package["authors"]) or "its authors" for package in packages}
    users: dict[str, list[str]] = defaultdict(list)
    for crate in json_of(find_tool(), "bundle-licenses", "--format", "json")["third_party_libraries"]:
        name = f"{crate['package_name']} {crate['package_version']}"
        texts = [licence["text"].strip() for licence in crate["licenses"] if licence["text"] != "NOT FOUND"]
        unwritten = f"These come with no text of their own. Their licence is {crate['license']}, as given in this file."
        for text in texts or [unwritten]:
            users[text].append(name if texts else f"{name}, copyright {authors[crate['package_name']]}")
    (fonts,) = (Path(package["manifest_path"]).parent / "fonts" for package in packages if package["name"] == FONT_CRATE)
    for notice in sorted(fonts.glob("*.txt")):
        users[notice.read_text().strip()].append(f"The fonts of {FONT_CRATE}: {notice.name}")
    print(PREFACE, *("\n".join(names) + f"\n\n{text}\n" for text, names in users.items()), sep=RULE)


if __name__ == "__main__":
    main()
