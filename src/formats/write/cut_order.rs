//! A pattern for a person at a saw: the cuts in the order that they are made.

use super::direction_name;
use crate::Batch;
use crate::formats::{Job, counted};
use crate::problem::{Crosscut, PieceRun, Run, StackRun, StripRun};

/// Longer runs of equal cuts show their first two and their last.
const LISTED_CUTS: u64 = 8;
const LISTED_ITEMS: usize = 200;
const NAME_CHARACTERS: usize = 60;

/// Positions are from the untrimmed sheet's edge to the near side of the blade.
pub(super) fn cuts(job: &Job, Batch { size, pattern, .. }: &Batch) -> String {
    if pattern.strips().is_empty() {
        return "Nothing is cut.\n".to_owned();
    }
    let direction = pattern.first_cut();
    let (along, across) = job.options.ends(job.sheet(*size), direction);
    let mut out = job.margins().map_or_else(String::new, |margins| {
        let edges = if margins.contains(',') {
            "the ends of the length, then of the width"
        } else {
            "each edge"
        };
        format!("Trim {margins} from {edges}. Positions are from the untrimmed edge.\n")
    });
    out += &format!("First cuts, along the {}:\n", direction_name(direction));
    let runs = || pattern.runs(job.order.items(), &job.options);
    for StripRun { run, .. } in runs() {
        let (title, width) = (title("strip", run), job.reading(run.size));
        out += &format!("  {title}, {width} wide: {}\n", positions(job, run, across));
    }
    for crosscut in pattern.crosscuts(job.order.items(), &job.options) {
        let strips = crosscut.strips[0];
        if let Some(group) = strips.group {
            out += &of_a_group(job, group, &crosscut, along);
            continue;
        }
        let strip = title("strip", strips.run);
        out += &format!("Second cuts, {strip}:\n");
        out.extend(strips.stacks().map(|stacks| second_cuts(job, strips, stacks, along)));
        for stacks in strips.stacks().filter(|&stacks| is_divided(stacks)) {
            let stack = title("stack", stacks.run);
            out += &format!("Third cuts, {strip}, {stack}, from the strip's edge:\n");
            for pieces in stacks.pieces() {
                let (name, cuts) = (name(job, pieces), positions(job, pieces.run, strips.run.size));
                let trim = trim(job, pieces.length, stacks.run.size);
                out += &format!("  {} x {name}: {cuts}{trim}\n", pieces.run.count);
            }
        }
    }
    out
}

/// The second cuts once, and then what each strip's cells hold.
fn of_a_group(job: &Job, group: u32, crosscut: &Crosscut, end: u64) -> String {
    let (first, mut columns) = (crosscut.strips[0], Vec::<Run>::new());
    for StackRun { run, .. } in first.stacks() {
        match columns.last_mut().filter(|last| last.size == run.size) {
            Some(last) => last.count += run.count,
            None => columns.push(run),
        }
    }
    let mut all = first.run;
    all.count = crosscut.strips.iter().map(|strips| strips.run.count).sum();
    let together = if all.count > 1 { " together" } else { "" };
    let mut out = format!("Second cuts, group {}, {}{together}:\n", group + 1, title("strip", all));
    for run in columns {
        out += &format!(
            "  {}, {} long: {}\n",
            title("cell", run),
            job.reading(run.size),
            positions(job, run, end)
        );
    }
    for strips in &crosscut.strips {
        out += &format!("Pieces, {}:\n", title("strip", strips.run));
        for cells in strips.stacks() {
            let content = cells.pieces().next().map_or_else(
                || "waste".to_owned(),
                |piece| match (piece.length, piece.run.size) == (cells.run.size, strips.run.size) {
                    true => name(job, piece),
                    false => format!("{}; trim to size", name(job, piece)),
                },
            );
            out += &format!("  {}: {content}\n", title("cell", cells.run));
        }
    }
    out
}

/// "strip 3" or "stacks 1-2".
fn title(noun: &str, run: Run) -> String {
    match run.count {
        1 => format!("{noun} {}", run.first + 1),
        count => format!("{noun}s {}-{}", run.first + 1, run.first + count),
    }
}

/// Whether a stack is more than one piece of its own length.
fn is_divided(stacks: StackRun) -> bool {
    let mut pieces = stacks.pieces();
    pieces.next().is_some_and(|first| first.run.count > 1 || first.length < stacks.run.size)
        || pieces.next().is_some()
}

fn second_cuts(job: &Job, strips: StripRun, stacks: StackRun, end: u64) -> String {
    let (cuts, length) = (positions(job, stacks.run, end), job.reading(stacks.run.size));
    match stacks.pieces().next() {
        None => format!("  {} x waste, {length} long: {cuts}\n", stacks.run.count),
        Some(_) if is_divided(stacks) => {
            format!("  {}, {length} long: {cuts}\n", title("stack", stacks.run))
        }
        Some(piece) => {
            let trim = trim(job, piece.run.size, strips.run.size);
            format!("  {} x {}: {cuts}{trim}\n", stacks.run.count, name(job, piece))
        }
    }
}

/// "Side (720 x 560)", with a `remark` after the size.
fn described(job: &Job, index: usize, remark: &str) -> String {
    let item = &job.order.items()[index];
    format!(
        "{} ({}{remark})",
        job.label(index, NAME_CHARACTERS),
        job.dimensions(item.length(), item.width())
    )
}

fn name(job: &Job, pieces: PieceRun) -> String {
    described(job, pieces.item, if pieces.rotated { ", turned" } else { "" })
}

fn trim(job: &Job, size: u64, room: u64) -> String {
    if size < room { format!("; trim to {}", job.reading(size)) } else { String::new() }
}

/// The cuts that free a run's parts from a panel that ends at `end`.
fn positions(job: &Job, run: Run, end: u64) -> String {
    let shown = |index: u64| job.reading(run.cut(index));
    match run.cuts(end) {
        0 => "ends at the edge".to_owned(),
        count @ 1..=LISTED_CUTS => {
            format!("cut at {}", (0..count).map(shown).collect::<Vec<_>>().join(", "))
        }
        count => format!("cut at {}, {}, ... {}", shown(0), shown(1), shown(count - 1)),
    }
}

/// The pieces that are wanted and not among `counts`.
pub(super) fn uncut(job: &Job, counts: &[u64]) -> String {
    let left = |(index, (item, &count)): (usize, (&crate::Item, &u64))| {
        Some((index, item.demand()? - count)).filter(|left| left.1 > 0)
    };
    let left: Vec<(usize, u64)> =
        job.order.items().iter().zip(counts).enumerate().filter_map(left).collect();
    if left.is_empty() {
        return String::new();
    }
    let mut out = "\nLeft uncut:\n".to_owned();
    // People's own lists are named and are given in full; a benchmark's would bury the result.
    let is_named = job.order.items().iter().any(|item| item.name().is_some());
    let listed = if is_named { left.len() } else { left.len().min(LISTED_ITEMS) };
    for &(index, pieces) in &left[..listed] {
        out += &format!("  {pieces} x {}\n", described(job, index, ""));
    }
    match left.len() - listed {
        0 => out,
        more => format!("{out}  and {}\n", counted(more as u64, "more item")),
    }
}

/// The items that an order has left out.
pub(super) fn skipped(job: &Job) -> String {
    let line = |&(index, demand): &(usize, Option<u64>)| {
        let pieces = demand.map_or_else(|| "any".to_owned(), |demand| demand.to_string());
        format!("  {pieces} x {}\n", described(job, index, ""))
    };
    let lines: String = job.skipped.iter().flatten().map(line).collect();
    if lines.is_empty() { lines } else { format!("\nNot cut:\n{lines}") }
}
