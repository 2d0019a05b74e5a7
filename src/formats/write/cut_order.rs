//! A pattern for a person at a saw: the cuts in the order that they are made.

use super::direction_name;
use crate::Batch;
use crate::formats::{Job, counted};
use crate::problem::{Copies, Holds, PanelRun, Run};

/// Longer runs of equal cuts show their first two and their last.
const LISTED_CUTS: u64 = 8;
const LISTED_ITEMS: usize = 200;
const NAME_CHARACTERS: usize = 60;

/// Positions are to the near side of the blade: from the untrimmed sheet's edge for the first two stages, and
/// then from that of the panel.
pub(super) fn cuts(job: &Job, batch: &Batch) -> String {
    if batch.pattern.strips().is_empty() {
        return "Nothing is cut.\n".to_owned();
    }
    let mut out = job.margins().map_or_else(String::new, |margins| {
        let edges = if margins.contains(',') {
            "the ends of the length, then of the width"
        } else {
            "each edge"
        };
        format!("Trim {margins} from {edges}. Positions are from the untrimmed edge.\n")
    });
    out += &format!("First cuts, along the {}:\n", direction_name(batch.pattern.first_cut()));
    let strips = Vec::from_iter(job.panels(batch).inside());
    for own in &strips {
        let (title, width) = (title("strip", own.run), job.reading(own.run.size));
        out += &format!("  {title}, {width} wide: {}\n", positions(job, *own));
    }
    for strips in strips.chunk_by(|a, b| a.group.is_some() && a.group == b.group) {
        out += &match strips[0].group {
            Some(group) => of_a_group(job, group, strips),
            None => of_a_strip(job, strips[0]),
        };
    }
    out
}

/// The cuts of each panel that needs any, before those of the panels in it.
fn of_a_strip(job: &Job, strips: PanelRun) -> String {
    let (mut out, mut path) = (String::new(), Vec::new());
    for panels in
        [strips].into_iter().chain(strips.walk(Copies::First).filter(|&own| is_divided(own)))
    {
        path.truncate(panels.stage - 1);
        path.push(title(noun(panels), panels.run));
        let place = path.join(", ");
        out += &match panels.stage {
            1 => format!("Second cuts, {place}:\n"),
            2 => format!("Third cuts, {place}, from the strip's edge:\n"),
            stage => format!("Cuts of stage {}, {place}, from that panel's edge:\n", stage + 1),
        };
        out.extend(panels.inside().map(|inside| line(job, inside)));
    }
    out
}

/// The second cuts once, and then what each strip's cells hold.
fn of_a_group(job: &Job, group: u32, strips: &[PanelRun]) -> String {
    let mut columns = Vec::<PanelRun>::new();
    for cells in strips[0].inside() {
        match columns.last_mut().filter(|last| last.run.size == cells.run.size) {
            Some(last) => last.run.count += cells.run.count,
            None => columns.push(cells),
        }
    }
    let mut all = strips[0].run;
    all.count = strips.iter().map(|strips| strips.run.count).sum();
    let together = if all.count > 1 { " together" } else { "" };
    let mut out = format!("Second cuts, group {}, {}{together}:\n", group + 1, title("strip", all));
    for cells in columns {
        let (title, length) = (title("cell", cells.run), job.reading(cells.run.size));
        out += &format!("  {title}, {length} long: {}\n", positions(job, cells));
    }
    for strips in strips {
        out += &format!("Pieces, {}:\n", title("strip", strips.run));
        for cells in strips.inside() {
            let content = first_piece(job, cells).map_or_else(
                || "waste".to_owned(),
                |(name, sides)| match sides == (cells.along.1, cells.run.size) {
                    true => name,
                    false => format!("{name}; trim to size"),
                },
            );
            out += &format!("  {}: {content}\n", title("cell", cells.run));
        }
    }
    out
}

fn noun(panels: PanelRun) -> &'static str {
    match panels.stage {
        1 => "strip",
        2 => "stack",
        _ => "panel",
    }
}

/// "strip 3" or "stacks 1-2".
fn title(noun: &str, run: Run) -> String {
    match run.count {
        1 => format!("{noun} {}", run.first + 1),
        count => format!("{noun}s {}-{}", run.first + 1, run.first + count),
    }
}

/// Whether a panel is more than waste, or than one piece of its own size.
fn is_divided(panels: PanelRun) -> bool {
    let mut inside = panels.inside();
    let is_alone = |first: PanelRun| {
        first.run.count == 1
            && matches!(first.holds, Holds::Piece { length, .. } if length == panels.run.size)
    };
    inside.next().is_some_and(|first| !is_alone(first)) || inside.next().is_some()
}

/// The name of the piece that a panel is or starts with, and its sides along the panel and across it.
fn first_piece(job: &Job, panels: PanelRun) -> Option<(String, (u64, u64))> {
    match panels.holds {
        Holds::Piece { item, rotated, length } => Some((
            described(job, item, if rotated { ", turned" } else { "" }),
            (length, panels.run.size),
        )),
        Holds::Inside(..) => {
            first_piece(job, panels.inside().next()?).map(|(name, (a, b))| (name, (b, a)))
        }
    }
}

fn line(job: &Job, panels: PanelRun) -> String {
    let (cuts, count, size) =
        (positions(job, panels), panels.run.count, job.reading(panels.run.size));
    let side = if panels.stage.is_multiple_of(2) { "long" } else { "wide" };
    if is_divided(panels) {
        return format!("  {}, {size} {side}: {cuts}\n", title(noun(panels), panels.run));
    }
    match first_piece(job, panels) {
        None => format!("  {count} x waste, {size} {side}: {cuts}\n"),
        Some((name, (length, _))) if length < panels.along.1 => {
            format!("  {count} x {name}: {cuts}; trim to {}\n", job.reading(length))
        }
        Some((name, _)) => format!("  {count} x {name}: {cuts}\n"),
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

/// The cuts that free a run's panels.
fn positions(job: &Job, panels: PanelRun) -> String {
    let edge = if panels.stage > 2 { panels.parent.0 } else { 0 };
    let shown = |index: u64| job.reading(panels.run.cut(index) - edge);
    match panels.cuts() {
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
