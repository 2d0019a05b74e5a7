"""Shows that the certificate tests fail when any one rule of the checker is weakened.

It copies the sources, puts every weakening into the copy behind a switch, builds the tests once, and
runs them for each switch. Run it from anywhere: `python3 tests/weaken_checker.py`.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# For each file of src/certificate: an expression, and a weaker one.
WEAKENINGS = {
    "lib.rs": [
        ("claim <= value", "true"),
        ("cost >= own_cost && (order.sheets().len() > 1 || sheets >= own_sheets)", "true"),
    ],
    "text.rs": [
        ("lines.is_at_end()", "true"),
        ("pairs.is_sorted_by(|a, b| a.0 < b.0)", "true"),
    ],
    "model.rs": [
        (
            "side.saturating_sub(edges[0]).saturating_sub(edges[1]) + kerf",
            "side.saturating_sub(edges[0] + edges[1])",
        ),
        ("item.rotation().unwrap_or(options.rules.rotation)", "options.rules.rotation"),
        ("total.saturating_add(demand)", "demand"),
        ("length * width / (l * w)", "in_a_grid / 2"),
        ("(i128::from(claim / divisor) + 1)", "i128::from(claim / divisor) + 2"),
        ("self.shapes[shape].width < strip", "self.shapes[shape].width + 1 == strip"),
        ("(total as i128) < self.needed", "(total as i128) <= self.needed"),
    ],
    "knapsack.rs": [("selection.0 + size <= room", "selection.0 + size < room")],
    "node.rs": [
        ("children.remove(child)", "children.remove(child) || true"),
        ("later <= width", "later < width"),
        ("width <= self.open_width", "width < self.open_width"),
        ("others.len() == self.filled.len()", "true"),
        ("count <= room / shape.length", "true"),
        ("model.holds(model.shapes[filling[0].0.0].width, number)", "true"),
        ("width(others) <= width(&self.filled)", "true"),
        ("used <= kind.demand", "true"),
        ("leaves_enough(model.shapes[shape].kind)", "true"),
        (
            "(value, others) > (self.value, &self.filled)",
            "(value, others) >= (self.value, &self.filled)",
        ),
    ],
    "relaxation.rs": [
        ("pieces.checked_sub(fixed)", "pieces.checked_sub(fixed + 1)"),
        ("spare.min(node.open_width / width)", "spare.min(1).min(node.open_width / width)"),
        (
            "i128::from(multipliers[kind]) * i128::from(node.left[kind])",
            "i128::from(multipliers[kind])",
        ),
        ("is_held(model, &node.profile, shape)", "false"),
        ("bound >= model.needed", "bound > model.needed"),
        ("class.width <= widest", "class.width < widest"),
        ("others + class.best >= model.needed", "others + class.best > model.needed"),
        ("others + with_piece(class) >= model.needed", "others + with_piece(class) > model.needed"),
        (
            "self.base + self.stacks[0].best(node.open_width) >= model.needed",
            "self.base + self.stacks[0].best(node.open_width) > model.needed",
        ),
    ],
    "bound.rs": [("self.children.is_none() && !self.profile.is_empty()", "true")],
    "fillings.rs": [
        ("self.filling > *previous", "self.filling >= *previous"),
        ("model.shapes[shape].length <= room", "model.shapes[shape].length <= room + 1"),
        ("wanted <= 0", "wanted < 0"),
        ("room.saturating_sub(tail) >= shortest", "room >= shortest"),
        ("with.best(room) < wanted", "with.best(room) <= wanted"),
        ("count < spare && !comes_again", "count <= spare"),
    ],
    "ribbon.rs": [
        ("i128::from(each.min(kind.value)) * i128::from(kind.demand)", "0"),
        ("free / self.length", "0"),
        (
            "i128::from(value + after[row * self.length + free % self.length]) < self.needed",
            "i128::from(value + after[row * self.length + free % self.length]) <= self.needed",
        ),
        ("gaps[0] + gaps[1]", "gaps[0]"),
        ("gaps[place] as usize >= length", "gaps[place] as usize > length"),
        ("sums[free].max(sums[free - piece.0] + piece.0 as u32)", "sums[free].max(piece.0 as u32)"),
    ],
    "view.rs": [
        (
            "view.2 != first_cut",
            "view.2 != first_cut && (view.0 == Direction::Length || first_cut != FirstCut::Best)",
        ),
        ("node.is_closed()", "true"),
        ("alone.max(beside)", "beside"),
        ("open.contains(&most)", "true"),
    ],
    "guillotine/mod.rs": [
        ("tables.inside(sheet) < need", "tables.inside(sheet) <= need"),
        ("kind.is_scarce || multiplier == 0", "true"),
        ("shape.length >= along && shape.width >= across", "true"),
    ],
    "guillotine/sought.rs": [
        (
            "width <= self.sheet.0 / 2 || length <= self.sheet.1 / 2",
            "width < self.sheet.0 / 2 || length < self.sheet.1 / 2",
        ),
    ],
    "guillotine/tables.rs": [
        ("2 * part <= y", "2 * part < y"),
        ("gain + within[x] >= need", "gain + within[x] > need"),
        ("mark - 1 - outside", "mark - 2 - outside"),
        ("cut == least_rows", "false"),
        ("(x + 1).saturating_sub(least_columns)", "(x + 1).saturating_sub(2 * least_columns)"),
        ("row[x] + within[x] >= need", "row[x] + within[x] > need"),
    ],
    "guillotine/pieces.rs": [("lacking > 0", "lacking >= 0")],
    "guillotine/sets.rs": [
        ("other.length <= length && other.value >= set.value", "other.value >= set.value"),
        ("other.gain + one.gain >= floor", "other.gain + one.gain > floor"),
    ],
    "guillotine/blocks.rs": [
        ("other.side < last.side", "false"),
        ("self.mark.is_some() || sought.is_small(size)", "sought.is_small(size)"),
    ],
    "guillotine/states.rs": [
        ("set.value < sought.model.needed", "set.value <= sought.model.needed"),
        ("column.side <= length / 2", "column.side < length / 2"),
        ("row.side <= width / 2", "row.side < width / 2"),
    ],
    "mix.rs": [("need.div_ceil(*held).min(*count)", "need.div_ceil(*held).min(*count).min(1)")],
    "stacks/mod.rs": [
        ("*gain >= need", "*gain > need"),
        ("tables.strips[band.cell] >= need", "tables.strips[band.cell] > need"),
    ],
    "stacks/patterns.rs": [
        ("next.value < self.tables.model.needed", "next.value <= self.tables.model.needed"),
        (
            "partial.value + owed + gain >= self.tables.model.needed",
            "partial.value + owed + gain > self.tables.model.needed",
        ),
        ("count <= partial.left[kind]", "count < partial.left[kind]"),
    ],
    "stacks/strips.rs": [
        ("self.role == Role::Lead || !self.tables.model.kinds[kind].is_scarce", "true"),
        ("shape < theirs", "shape <= theirs"),
    ],
    "stacks/tables.rs": [
        ("shapes.iter().all(is_bounded)", "true"),
        ("i128::from(multiplier) * i128::from(kind.demand)", "i128::from(multiplier)"),
    ],
    "staged/mod.rs": [
        ("price >= least", "price + 1 >= least"),
        ("!branch.is_above", "branch.is_above"),
        ("in_view.knapsack(class).holds(&selection)", "true"),
        ("most + 1", "most + 2"),
    ],
    "staged/worth.rs": [
        ("class <= *last", "class < *last"),
        ("others.max(named)", "others"),
        ("(first..=last).contains(&&number)", "false"),
    ],
    "staged/selections.rs": [("lot.1 >= count", "true"), ("used <= self.room", "true")],
}

# The module of tests/certificate that is about a weakening, by the start of that one's name.
TEST_MODULES = {
    "guillotine/": "guillotine::",
    "stacks/": "stacks::",
    "staged/": "plans::",
    "mix.rs": "plans::",
    "lib.rs: cost": "plans::",
    "view.rs: alone": "stacks::",
    "view.rs: open": "stacks::",
}

SWITCH = """
fn weakened(number: usize) -> bool {
    static CHOSEN: std::sync::OnceLock<Option<usize>> = std::sync::OnceLock::new();
    *CHOSEN.get_or_init(|| std::env::var("WEAKENED").ok()?.parse().ok()) == Some(number)
}
"""


def weaken(folder: Path) -> list[str]:
    names: list[str] = []
    for file, weakenings in WEAKENINGS.items():
        text = (folder / file).read_text()
        for rule, weaker in weakenings:
            pattern = r"\s*".join(re.escape(token) for token in re.findall(r"\w+|\S", rule))
            switched = f"(if crate::weakened({len(names)}) {{ {weaker} }} else {{ {rule} }})"
            text, count = re.subn(pattern, switched, text)
            if count != 1:
                sys.exit(f"{file} has `{rule}` {count} times")
            names.append(f"{file}: {rule}")
        (folder / file).write_text(text + (SWITCH if file == "lib.rs" else ""))
    return names


def build(workspace: Path) -> str:
    """The copy keeps the files' dates, so the searches come built from `cargo test`."""
    command = ["cargo", "test", "--no-run", "--test", "certificate", "--message-format", "json"]
    command += ["--target-dir", str(ROOT / "target")]
    # With a profile of its own, the weakened checker does not overwrite the true one.
    command += ["--config", "profile.test.package.twocut-certificate.opt-level=3"]
    command += ["--config", "profile.test.package.twocut-formats.opt-level=0"]
    output = subprocess.run(
        command, cwd=workspace, check=False, stdout=subprocess.PIPE, text=True
    ).stdout
    messages = [json.loads(line) for line in output.splitlines()]
    for message in messages:
        if message.get("message", {}).get("level") == "error":
            sys.exit(message["message"]["rendered"])
    tests = [message for message in messages if message.get("target", {}).get("kind") == ["test"]]
    return str(tests[-1]["executable"])


def passes(tests: str, number: int | None, selection: list[str]) -> bool:
    """Ends the run at its first failure."""
    environment = {
        **os.environ,
        "WEAKENED": str(number),
        "PROPTEST_MAX_SHRINK_ITERS": "0",
        "RUST_BACKTRACE": "0",
    }
    with subprocess.Popen(
        [tests, "--test-threads", "16", *selection],
        env=environment,
        stdout=subprocess.PIPE,
        text=True,
    ) as run:
        for line in run.stdout or []:
            if "FAILED" in line:
                run.kill()
        return run.wait() == 0


def survives(tests: str, number: int, name: str) -> bool:
    """Whether all tests pass. Those of the rule's own part come first, as they fail soonest."""
    own_part = [module for prefix, module in TEST_MODULES.items() if name.startswith(prefix)]
    two_stages = [f"--skip={module}" for module in TEST_MODULES.values()]
    return passes(tests, number, own_part or two_stages) and passes(tests, number, [])


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        workspace = Path(scratch) / "twocut"
        shutil.copytree(
            ROOT, workspace, ignore=shutil.ignore_patterns("target", ".git", "node_modules")
        )
        names = weaken(workspace / "src/certificate")
        tests = build(workspace)
    if not passes(tests, None, []):
        sys.exit("the tests fail with no rule weakened")
    with ThreadPoolExecutor(2) as pool:
        outcomes = pool.map(
            lambda number: survives(tests, number, names[number]), range(len(names))
        )
        missed = [name for name, passed in zip(names, outcomes, strict=True) if passed]
    print(f"{len(names) - len(missed)} of {len(names)} weakenings make a test fail")
    sys.exit("\n".join(f"no test fails for {name}" for name in missed) or 0)


if __name__ == "__main__":
    main()
