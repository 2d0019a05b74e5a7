//! A pattern for a person at a saw: the cuts in the order that they are made.

use super::direction_name;
use crate::formats::{Job, counted};
use crate::{Batch, Direction, Strip};

/// Longer runs of equal cuts show their first two and their last.
const LISTED_CUTS: u64 = 8;
const LISTED_ITEMS: usize = 200;
const NAME_CHARACTERS: usize = 60;

/// Positions are from the untrimmed sheet's edge to the near side of the blade.
pub(super) fn cuts(job: &Job, Batch { size, pattern, .. }: &Batch) -> String {
    if pattern.strips().is_empty() {
        return "Nothing is cut.\n".to_owned();
    }
    let (direction, origin, room) =
        (pattern.first_cut(), job.options.origin(), job.options.inside(job.sheet(*size)));
    let (along, across) = direction.orient(origin.0 + room.0, origin.1 + room.1);
    let mut out = job.margins().map_or_else(String::new, |margins| {
        let edges = if margins.contains(',') {
            "the ends of the length, then of the width"
        } else {
            "each edge"
        };
        format!("Trim {margins} from {edges}. Positions are from the untrimmed edge.\n")
    });
    out += &format!("First cuts, along the {}:\n", direction_name(direction));
    let (start, mut position) = direction.orient(origin.0, origin.1);
    let (mut number, mut titles) = (1, Vec::new());
    for strip in pattern.strips() {
        let title = match strip.repeat() {
            1 => format!("strip {number}"),
            repeat => format!("strips {number}-{}", number + repeat - 1),
        };
        let cuts = advance(job, &mut position, (strip.width(), strip.repeat()), across);
        out += &format!("  {title}, {} wide: {cuts}\n", job.size(strip.width()));
        number += strip.repeat();
        titles.push(title);
    }
    for (strip, title) in pattern.strips().iter().zip(titles) {
        out +=
            &format!("Second cuts, {title}:\n{}", crosscuts(job, strip, direction, start..along));
    }
    out
}

fn crosscuts(job: &Job, strip: &Strip, direction: Direction, room: std::ops::Range<u64>) -> String {
    let (mut position, end, mut out) = (room.start, room.end, String::new());
    for group in strip.pieces() {
        let item = &job.order.items()[group.item()];
        let (along, across) = match direction.orient(item.length(), item.width()) {
            (along, across) if group.rotated() => (across, along),
            sides => sides,
        };
        let (label, size) =
            (job.label(group.item(), NAME_CHARACTERS), job.dimensions(item.length(), item.width()));
        let turned = if group.rotated() { ", turned" } else { "" };
        let cuts = advance(job, &mut position, (along, group.count()), end);
        let trim = if across < strip.width() {
            format!("; trim to {}", job.sizes.show(across))
        } else {
            String::new()
        };
        out += &format!("  {} x {label} ({size}{turned}): {cuts}{trim}\n", group.count());
    }
    out
}

/// Describes the cuts that free `count` parts of one size, and moves `position` past them. A part
/// that ends at `end` needs none.
fn advance(job: &Job, position: &mut u64, (size, count): (u64, u64), end: u64) -> String {
    let (start, pitch) = (*position, size + job.options.kerf);
    *position += count * pitch;
    if count == 0 {
        return "no cut".to_owned();
    }
    let cut = |index: u64| start + index * pitch + size;
    let count = count - u64::from(cut(count - 1) == end);
    let shown = |index: u64| job.sizes.show(cut(index)).to_string();
    match count {
        0 => "ends at the edge".to_owned(),
        1..=LISTED_CUTS => {
            format!("cut at {}", (0..count).map(shown).collect::<Vec<_>>().join(", "))
        }
        _ => format!("cut at {}, {}, ... {}", shown(0), shown(1), shown(count - 1)),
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
        let item = &job.order.items()[index];
        let (label, size) =
            (job.label(index, NAME_CHARACTERS), job.dimensions(item.length(), item.width()));
        out += &format!("  {pieces} x {label} ({size})\n");
    }
    match left.len() - listed {
        0 => out,
        more => format!("{out}  and {}\n", counted(more as u64, "more item")),
    }
}
