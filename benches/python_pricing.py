"""What a `price` call from Python costs beyond the pricer's own time, on the recorded gcut4d run.

    pip install . numpy && python benches/python_pricing.py

The pricer's own time is the `seconds` of the same call, which Rust takes around the library's
`price` and the release of the GIL.
"""

import json
import os
import statistics
import time
from pathlib import Path

import numpy
import twocut

DATA = Path(
    os.environ.get("TWOCUT_DATA", Path(__file__).resolve().parents[2] / "shared/benchmarks")
)


def main() -> None:
    header, *lines = (DATA / "pricing/gcut4d.txt").read_text().splitlines()
    instance = twocut.read(
        DATA / "rectangle" / header.removeprefix("# ").split(":")[0].split(",")[0]
    )
    calls = [[int(word) / 1e6 for word in line.split()[1:]] for line in lines]
    for name, form in (("lists", list), ("arrays", numpy.array)):
        own, extra = [], []
        for _ in range(50):
            pricer = twocut.Pricer(instance, first_cut="length")
            for duals in [form(duals) for duals in calls]:
                start = time.perf_counter()
                priced = pricer.price(duals)
                column = priced.column
                elapsed = time.perf_counter() - start
                assert column
                own.append(json.loads(priced.to_json())["seconds"])
                extra.append(elapsed - own[-1])
        print(
            f"{name}: median {1e6 * statistics.median(own):.1f} µs, and {1e6 * statistics.median(extra):.2f} µs more from Python"
        )


if __name__ == "__main__":
    main()
