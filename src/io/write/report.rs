//! A pattern for a person at a saw: the cuts in the order that they are made.

use std::io::{self, Write};

use super::direction_name;
use crate::io::{Job, counted};
use crate::{Direction, Pattern, Strip};

/// Longer runs of equal cuts show their first two and their last.
const LISTED_CUTS: u64 = 8;
const LISTED_ITEMS: usize = 200;
const NAME_CHARACTERS: usize = 60;

/// Positions are from the untrimmed sheet's edge to the near side of the blade.
pub(crate) fn cuts(job: &Job, pattern: &Pattern, out: &mut dyn Write) -> io::Result<()> {
    if pattern.strips().is_empty() {
        return writeln!(out, "Nothing is cut.");
    }
    let (sheet, margin, direction) =
        (job.instance.sheet(), job.options.margin, pattern.first_cut());
    let (along, across) = direction.orient(sheet.length() - margin, sheet.width() - margin);
    if margin > 0 {
        writeln!(
            out,
            "Trim {} from each edge. Positions are from the untrimmed edge.",
            job.sizes.show(margin)
        )?;
    }
    writeln!(out, "First cuts, along the {}:", direction_name(direction))?;
    let (mut position, mut number, mut titles) = (margin, 1, Vec::new());
    for strip in pattern.strips() {
        let title = match strip.repeat() {
            1 => format!("strip {number}"),
            repeat => format!("strips {number}-{}", number + repeat - 1),
        };
        let cuts = advance(job, &mut position, (strip.width(), strip.repeat()), across);
        writeln!(out, "  {title}, {} wide: {cuts}", job.sizes.show(strip.width()))?;
        number += strip.repeat();
        titles.push(title);
    }
    for (strip, title) in pattern.strips().iter().zip(titles) {
        writeln!(out, "Second cuts, {title}:")?;
        crosscuts(job, strip, direction, along, out)?;
    }
    Ok(())
}

fn crosscuts(
    job: &Job,
    strip: &Strip,
    direction: Direction,
    end: u64,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut position = job.options.margin;
    for group in strip.pieces() {
        let item = &job.instance.items()[group.item()];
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
        writeln!(out, "  {} x {label} ({size}{turned}): {cuts}{trim}", group.count())?;
    }
    Ok(())
}

/// Describes the cuts that free `count` parts of one size, and moves `position` past them. A part
/// that ends at `end` needs none.
fn advance(job: &Job, position: &mut u64, (size, count): (u64, u64), end: u64) -> String {
    let (start, pitch) = (*position, size + job.options.kerf);
    *position += count * pitch;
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
pub(crate) fn uncut(job: &Job, counts: &[u64], out: &mut dyn Write) -> io::Result<()> {
    let left = |(index, (item, &count)): (usize, (&crate::Item, &u64))| {
        Some((index, item.demand()? - count)).filter(|left| left.1 > 0)
    };
    let left: Vec<(usize, u64)> =
        job.instance.items().iter().zip(counts).enumerate().filter_map(left).collect();
    if left.is_empty() {
        return Ok(());
    }
    writeln!(out, "\nLeft uncut:")?;
    // People's own lists are named and are given in full; a benchmark's would bury the result.
    let is_named = job.instance.items().iter().any(|item| item.name().is_some());
    let listed = if is_named { left.len() } else { left.len().min(LISTED_ITEMS) };
    for &(index, pieces) in &left[..listed] {
        let item = &job.instance.items()[index];
        writeln!(
            out,
            "  {pieces} x {} ({})",
            job.label(index, NAME_CHARACTERS),
            job.dimensions(item.length(), item.width())
        )?;
    }
    match left.len() - listed {
        0 => Ok(()),
        more => writeln!(out, "  and {}", counted(more as u64, "more item")),
    }
}
