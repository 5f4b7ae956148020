#!/usr/bin/env python3
"""Fails if the files of a crate import each other in a circle.

usage: import_circles.py CRATE_FOLDER...

An import counts towards the file that defines the item, however many modules re-export it.
"""
import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

Module = tuple[str, ...]
Words = list[str]

USE = re.compile(r"^\s*(pub(?:\([^)]*\))? )?use ([^;]+);", re.MULTILINE)
INLINE_PATH = re.compile(r"\b(?:crate|super)(?:::\w+)+")


def expand(tree: str) -> Iterator[Words]:
    """Each path of a use tree such as `a::{b, c::{d, e}}`."""
    prefix, brace, rest = tree.strip().partition("{")
    words = [word for word in prefix.split(" as ")[0].split("::") if word]
    if not brace:
        yield words
        return
    depth, start = 0, 0
    for index, character in enumerate(rest):
        depth += (character == "{") - (character == "}")
        if depth < 0 or (depth == 0 and character == ","):
            if branch := rest[start:index].strip():
                yield from (words + tail for tail in expand(branch))
            start = index + 1


class Crate:
    """The source of each module, without comments and unit tests."""

    def __init__(self, folder: Path) -> None:
        self.sources: dict[Module, str] = {}
        for path in sorted((folder / "src").rglob("*.rs")):
            parts = path.relative_to(folder / "src").with_suffix("").parts
            module = parts[:-1] if parts[-1] in ("mod", "lib", "main") else parts
            code = path.read_text(encoding="utf-8").split("#[cfg(test)]")[0]
            self.sources[module] = re.sub(r"//.*", "", code)

    def definer(self, module: Module, words: Words) -> Module | None:
        """The module that defines what a path in `module` names; None if it is in another crate."""
        if not words or (words[0] not in ("crate", "super", "self") and (*module, words[0]) not in self.sources):
            return None
        for word in words:
            if word == "crate":
                module = ()
            elif word == "super":
                module = module[:-1]
            elif (*module, word) in self.sources:
                module = (*module, word)
            elif word != "self":
                exports = (path for _, tree in USE.findall(self.sources[module]) for path in expand(tree))
                origin = next((path for path in exports if path[-1] == word), None)
                return module if origin is None else self.definer(module, origin)
        return module

    def imports(self, module: Module) -> set[Module]:
        """What a module uses. Re-exporting is no use."""
        source = self.sources[module]
        paths = [path for public, tree in USE.findall(source) if not public for path in expand(tree)]
        paths += [path.split("::") for path in INLINE_PATH.findall(USE.sub("", source))]
        definers = (self.definer(module, path) for path in paths)
        return {definer for definer in definers if definer is not None and definer != module}


def main() -> int:
    failures = 0
    for folder in map(Path, sys.argv[1:]):
        crate = Crate(folder)
        try:
            graphlib.TopologicalSorter({module: crate.imports(module) for module in crate.sources}).prepare()
        except graphlib.CycleError as error:
            circle = " <- ".join("::".join(module) or "the root" for module in error.args[1])
            print(f"{folder}: a circle of imports: {circle}", file=sys.stderr)
            failures += 1
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
