//! Checks that a pattern's strips form groups that are crosscut as one.

use std::collections::BTreeSet;

use super::{Direction, Item, Pattern, Strip, Violation};

/// Cells of one length that follow each other in a strip.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Cells {
    length: u64,
    count: u64,
}

/// The first strip of a group, whose cells all the others must have.
struct Leader {
    group: u32,
    strip: usize,
    cells: Vec<Cells>,
}

/// Each strip must be valid by itself.
pub(super) fn check_groups(
    items: &[Item],
    pattern: &Pattern,
    most: usize,
) -> Result<(), Violation> {
    let mut seen = BTreeSet::new();
    let mut leader: Option<Leader> = None;
    let strips = pattern.strips().iter().enumerate();
    for (strip, listed) in strips.filter(|(_, listed)| listed.repeat() > 0) {
        let group = listed.group().ok_or(Violation::NoGroup { strip })?;
        if group as usize >= most {
            return Err(Violation::TooManyGroups { strip, group, most });
        }
        let cells = cells_of(listed, items, pattern.first_cut());
        match leader.as_ref().filter(|leader| leader.group == group) {
            Some(leader) if leader.cells == cells => {}
            Some(leader) => {
                let cut = first_difference(&cells, &leader.cells);
                return Err(Violation::CutDiffers { strip, other: leader.strip, cut });
            }
            None if seen.insert(group) => leader = Some(Leader { group, strip, cells }),
            None => return Err(Violation::GroupApart { strip, group }),
        }
    }
    Ok(())
}

/// A strip's cells, with no two equal lengths in a row.
fn cells_of(strip: &Strip, items: &[Item], direction: Direction) -> Vec<Cells> {
    let row = strip.pieces().iter().filter(|_| strip.stacks().is_empty());
    let row = row.filter_map(|lot| {
        lot.sides(items, direction).map(|(length, _)| Cells { length, count: lot.count() })
    });
    let stacks = strip.stacks().iter();
    let stacks = stacks.map(|stack| Cells { length: stack.length(), count: stack.repeat() });
    let mut cells = Vec::from_iter(row.chain(stacks).filter(|cells| cells.count > 0));
    cells.dedup_by(|later, earlier| {
        earlier.count += if later.length == earlier.length { later.count } else { 0 };
        later.length == earlier.length
    });
    cells
}

/// The number of the first cell that two strips do not both have at one length.
fn first_difference(cells: &[Cells], others: &[Cells]) -> u64 {
    let equal = cells.iter().zip(others).take_while(|(a, b)| a == b).count();
    let shared = cells.get(equal).zip(others.get(equal)).filter(|(a, b)| a.length == b.length);
    let before: u64 = cells[..equal].iter().map(|cells| cells.count).sum();
    before + shared.map_or(0, |(a, b)| a.count.min(b.count))
}
