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
    "lib.rs": [("claim <= value", "true"), ("bounds.cost >= plan_cost && meets_sheets", "true")],
    "text.rs": [("lines.is_at_end()", "true"), ("is_rising && is_in_range", "is_in_range")],
    "area.rs": [
        ("wanted > 0", "wanted >= 0"),
        (
            "i128::from(entry.value) * i128::from(area) / i128::from(entry.area) < wanted",
            "i128::from(entry.value) * i128::from(area) / i128::from(entry.area) <= wanted",
        ),
    ],
    "model.rs": [
        (
            "side.saturating_sub(start).saturating_sub(end) + kerf",
            "side.saturating_sub(start + end)",
        ),
        ("item.rotation().unwrap_or(options.rules.rotation)", "options.rules.rotation"),
        ("total.saturating_add(demand)", "demand"),
        ("room.area() / size.area()", "in_a_grid / 2"),
        ("(i128::from(claim / divisor) + 1)", "i128::from(claim / divisor) + 2"),
        ("self.shapes[shape].width < strip", "self.shapes[shape].width + 1 == strip"),
        (
            "i128::from(multipliers[item_type]) * i128::from(demand)",
            "i128::from(multipliers[item_type])",
        ),
    ],
    "knapsack.rs": [("base.size + load.size <= room", "base.size + load.size < room")],
    "sheet.rs": [
        ("&[Direction::Length, Direction::Width]", "&[Direction::Length][..]"),
        ("one_strip.max(several_strips)", "several_strips"),
    ],
    "two_stage/mod.rs": [
        ("node.is_closed()", "true"),
        (
            "relaxation.bound(self.open_width) >= model.cutoff",
            "relaxation.bound(self.open_width) > model.cutoff",
        ),
        ("bound >= model.cutoff", "bound > model.cutoff"),
    ],
    "two_stage/node.rs": [
        ("children.remove(child)", "children.remove(child) || true"),
        ("later <= width", "later < width"),
        ("width <= self.open_width", "width < self.open_width"),
        ("others.len() == self.filled.len()", "true"),
        ("lot.count <= room / shape.length", "true"),
        ("model.holds(strip_width, lot.index)", "true"),
        ("width_of(model, others) <= width_of(model, &self.filled)", "true"),
        ("used <= demand", "true"),
        ("used[item_type].saturating_add(self.left[item_type]) <= demands[item_type]", "true"),
        (
            "(value, others) > (self.value, &self.filled)",
            "(value, others) >= (self.value, &self.filled)",
        ),
    ],
    "two_stage/relaxation.rs": [
        ("pieces.checked_sub(fixed)", "pieces.checked_sub(fixed + 1)"),
        ("spare.min(node.open_width / width)", "spare.min(1).min(node.open_width / width)"),
        (
            "i128::from(multipliers[item_type]) * i128::from(node.left[item_type])",
            "i128::from(multipliers[item_type])",
        ),
        ("is_held(model, &node.profile, shape)", "false"),
        ("class.width <= widest", "class.width < widest"),
        ("others + class.best >= model.cutoff", "others + class.best > model.cutoff"),
        (
            "others + profit + strip.best(model.sheet.length - shape.length) >= model.cutoff",
            "others + profit + strip.best(model.sheet.length - shape.length) > model.cutoff",
        ),
    ],
    "two_stage/fillings.rs": [
        ("node.children.is_none() && !node.profile.is_empty()", "true"),
        ("self.filling > *previous", "self.filling >= *previous"),
        ("model.shapes[shape].length <= room", "model.shapes[shape].length <= room + 1"),
        ("wanted <= 0", "wanted < 0"),
        ("room.saturating_sub(tail) >= shortest_spare", "room >= shortest_spare"),
        ("fronts.with_shape.best(room) < wanted", "fronts.with_shape.best(room) <= wanted"),
        ("count < spare && !type_comes_again", "count <= spare"),
    ],
    "two_stage/split_item.rs": [
        ("model.profit_cutoff(&multipliers, &model.shapes)", "model.cutoff"),
        ("free / self.length", "0"),
        ("i128::from(bound) < self.profit_cutoff", "i128::from(bound) <= self.profit_cutoff"),
        ("gaps[0] + gaps[1]", "gaps[0]"),
        ("state.gaps[gap] as usize >= piece.length", "state.gaps[gap] as usize > piece.length"),
        ("sums[free - piece.length] + piece.length as u32", "piece.length as u32"),
    ],
    "guillotine/mod.rs": [
        ("tables.inside(model.sheet) < first_cutoff", "tables.inside(model.sheet) <= first_cutoff"),
        ("item_type.is_scarce || multiplier == 0", "true"),
        ("step.cell.fits(shape.size())", "true"),
    ],
    "guillotine/sought.rs": [
        (
            "size.width <= sheet.width / 2 || size.length <= sheet.length / 2",
            "size.width < sheet.width / 2 || size.length < sheet.length / 2",
        )
    ],
    "guillotine/tables.rs": [
        ("2 * part <= width", "2 * part < width"),
        ("offer + within[length] >= cutoff", "offer + within[length] > cutoff"),
        ("cap_cutoff - 1 - outside", "cap_cutoff - 2 - outside"),
        ("cut == least_rows", "false"),
        (
            "(length + 1).saturating_sub(least_columns)",
            "(length + 1).saturating_sub(2 * least_columns)",
        ),
        (
            "shortened[length] + within[length] >= cutoff",
            "shortened[length] + within[length] > cutoff",
        ),
    ],
    "guillotine/store.rs": [
        ("other.length <= length", "true"),
        ("other.profit + one.profit >= floor", "other.profit + one.profit > floor"),
    ],
    "guillotine/blocks.rs": [
        ("other.side < last.side", "false"),
        ("self.cap_cutoff.is_some()", "false"),
    ],
    "guillotine/states.rs": [
        ("pattern.value < sought.model.cutoff", "pattern.value <= sought.model.cutoff"),
        ("length / 2", "(length / 2).saturating_sub(1)"),
        ("width / 2", "(width / 2).saturating_sub(1)"),
    ],
    "stacks/mod.rs": [("open.contains(&widest)", "true")],
    "stacks/patterns.rs": [
        ("next.value < model.cutoff", "next.value <= model.cutoff"),
        (
            "partial.value + constant + profit >= self.tables.model.cutoff",
            "partial.value + constant + profit > self.tables.model.cutoff",
        ),
        ("lot.count <= self.left[lot.index]", "lot.count < self.left[lot.index]"),
    ],
    "stacks/strips.rs": [
        ("band.best < floor", "band.best <= floor"),
        ("self.role == Role::Lead || !self.tables.model.item_types[item_type].is_scarce", "true"),
        ("shape < theirs", "shape <= theirs"),
    ],
    "stacks/tables.rs": [
        ("step.cell.fits(shape.size())", "true"),
        ("model.profit_cutoff(&step.multipliers, &shapes)", "model.cutoff"),
    ],
    "plan/mix.rs": [
        (
            "wanted.div_ceil(offer.held).min(offer.count)",
            "wanted.div_ceil(offer.held).min(offer.count).min(1)",
        )
    ],
    "plan/tree.rs": [
        ("price >= claimed", "price + 1 >= claimed"),
        ("!branch.is_above", "branch.is_above"),
        ("views[view].knapsack(class).holds(&selection)", "true"),
        ("branch.most + 1", "branch.most + 2"),
    ],
    "plan/worth.rs": [
        ("class <= narrowest", "class < narrowest"),
        ("best_other.max(best_named)", "best_other"),
        ("(first..=last).contains(&number)", "false"),
    ],
    "plan/selections.rs": [("lot.count >= count", "true"), ("used <= self.room", "true")],
}

# The module of tests/certificate that is about a weakening, by the start of that one's name.
TEST_MODULES = {
    "guillotine/": "guillotine::",
    "stacks/": "stacks::",
    "plan/": "plans::",
    "lib.rs: bounds": "plans::",
    "sheet.rs: one_strip": "stacks::",
    "area.rs: wanted": "guillotine::",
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
