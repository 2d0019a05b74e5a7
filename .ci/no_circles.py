"""Fails if Rust files import each other in a circle: `no_circles.py FOLDER...`.

An import is a `use`, or a path in the code. It counts for the file that defines the name,
so a module may re-export what its files define. Comments and tests do not count.
"""

import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

COMMENT = re.compile(r"//.*")
TESTS = re.compile(r"^#\[cfg\(test\)\]\nmod \w+ \{.*", re.MULTILINE | re.DOTALL)
USE = re.compile(r"^ *(pub\S* )?use ([^;]*);", re.MULTILINE)
PATH = re.compile(r"\b[a-z_]+(?:::\w+)+")
INNERMOST_GROUP = re.compile(r"((?:\w+::)+)\{([^{}]*)\}")


def spelt_out(tree: str) -> list[str]:
    """The paths of a `use`: `a::{b, c}` gives `a::b` and `a::c`."""
    while group := INNERMOST_GROUP.search(tree):
        paths = [group[1] + name.strip() for name in group[2].split(",") if name.strip()]
        tree = tree.replace(group[0], ",".join(paths))
    return [path.split(" as ")[0].strip().removesuffix("::self") for path in tree.split(",")]


@dataclass(frozen=True)
class Module:
    file: Path

    def code(self) -> str:
        return TESTS.sub("", COMMENT.sub("", self.file.read_text(encoding="utf-8")))

    def folder(self) -> Path:
        """Where the files of its child modules are."""
        return self.file.parent if self.file.stem in ("lib", "mod") else self.file.with_suffix("")

    def child(self, name: str) -> "Module | None":
        files = [self.folder() / f"{name}.rs", self.folder() / name / "mod.rs"]
        return next((Module(file) for file in files if file.exists()), None)

    def parent(self) -> "Module":
        above = self.folder().parent
        files = [above / "lib.rs", above / "mod.rs", above.with_suffix(".rs")]
        return next(Module(file) for file in files if file.exists())

    def root(self) -> "Module":
        return self if self.file.stem == "lib" else self.parent().root()

    def definition(self, path: str) -> "Module | None":
        """The module that defines what a path in this one names, unless another crate does."""
        name, _, rest = path.partition("::")
        if name == "crate":
            return self.root().member(rest)
        if name == "super":
            return self.parent().member(rest)
        if name == "self":
            return self.member(rest)
        child = self.child(name)
        return child and child.member(rest)

    def member(self, path: str) -> "Module | None":
        """The same for a path from outside, once it has reached this module."""
        name, _, rest = path.partition("::")
        if name == "super" or (name and self.child(name)):
            return self.definition(path)
        for use in USE.finditer(self.code()):
            for imported in spelt_out(use[2]):
                if imported.endswith(f"::{name}"):
                    return self.definition(f"{imported}::{rest}".removesuffix("::"))
        return self

    def imports(self) -> Iterator["Module"]:
        code = self.code()
        paths = [path for use in USE.finditer(code) if not use[1] for path in spelt_out(use[2])]
        for path in paths + PATH.findall(USE.sub("", code)):
            if (module := self.definition(path)) and module != self:
                yield module


def reachable(start: Module, imports: dict[Module, set[Module]]) -> set[Module]:
    reached: set[Module] = set()
    waiting = [start]
    while waiting:
        new = imports.get(waiting.pop(), set()) - reached
        reached |= new
        waiting += new
    return reached


def describe(module: Module, imported: set[Module]) -> str:
    names = sorted(os.path.relpath(other.file, module.file.parent) for other in imported)
    return f"{module.file} imports {', '.join(names)}"


def main() -> None:
    sources = [file for folder in sys.argv[1:] for file in Path(folder).rglob("*.rs")]
    files = [file for file in sources if not file.stem.endswith("tests")]
    imports = {Module(file): set(Module(file).imports()) for file in files}
    reach = {module: reachable(module, imports) for module in imports}
    circles = {
        frozenset(other for other in reach[module] if module in reach.get(other, ()))
        for module in imports
    }
    lines = [describe(module, imports[module] & circle) for circle in circles for module in circle]
    if lines:
        sys.exit("these files import each other in a circle:\n" + "\n".join(sorted(lines)))
    print(f"no circle among {len(files)} files")


if __name__ == "__main__":
    main()
