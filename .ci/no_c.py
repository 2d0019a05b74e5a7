"""Fails if a dependency of a crate's library or binary compiles or links C: `no_c.py MANIFEST`.

Rust's own standard library calls the system's C library, so crates that only declare its
functions, such as libc, pass.
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

TARGETS = [
    "x86_64-unknown-linux-gnu",
    "aarch64-unknown-linux-gnu",
    "aarch64-apple-darwin",
    "x86_64-pc-windows-msvc",
]
C_TOOLS = {"autotools", "bindgen", "cc", "cmake", "cxx-build", "gcc", "pkg-config", "vcpkg"}


def cargo(manifest: str, *words: str) -> str:
    command = ["cargo", *words, "--quiet", "--all-features", "--manifest-path", manifest]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def shipped_packages(manifest: str) -> list[dict[str, Any]]:
    """The packages in the build of the library and the binary, without those only tests use."""
    targets = [f"--target={target}" for target in TARGETS]
    tree = cargo(manifest, "tree", "--edges=normal,build", "--prefix=none", *targets)
    built = {tuple(line.split()[:2]) for line in tree.splitlines()}
    packages = json.loads(cargo(manifest, "metadata", "--format-version=1"))["packages"]
    return [package for package in packages if (package["name"], f"v{package['version']}") in built]


def faults(package: dict[str, Any]) -> Iterator[str]:
    name = package["name"]
    if name in C_TOOLS:
        yield f"{name} compiles or finds C"
    if package["links"]:
        yield f"{name} links the native library {package['links']}"
    scripts = [Path(t["src_path"]) for t in package["targets"] if t["kind"] == ["custom-build"]]
    if any("rustc-link-lib" in script.read_text(encoding="utf-8") for script in scripts):
        yield f"{name} links a native library from its build script"


def main() -> None:
    packages = shipped_packages(sys.argv[1])
    if found := [fault for package in packages for fault in faults(package)]:
        sys.exit("\n".join(found))
    print(f"no C in {len(packages)} packages")


if __name__ == "__main__":
    main()
