//! Checks that a pattern's strips form groups that are crosscut as one.

use super::{Item, Pattern, Strip, Violation};

/// Each strip must be valid by itself.
pub(super) fn check_groups(
    items: &[Item],
    pattern: &Pattern,
    most: usize,
) -> Result<(), Violation> {
    // `(length, number)`, with no two equal lengths in a row.
    let cells = |strip: &Strip| {
        let singles = strip.pieces().iter().filter(|_| strip.stacks().is_empty());
        let singles =
            singles.filter_map(|lot| Some((lot.sides(items, pattern.first_cut())?.0, lot.count())));
        let stacks = strip.stacks().iter().map(|stack| (stack.length(), stack.repeat()));
        let mut cells = Vec::from_iter(singles.chain(stacks).filter(|run| run.1 > 0));
        cells.dedup_by(|later, earlier| {
            earlier.1 += if later.0 == earlier.0 { later.1 } else { 0 };
            later.0 == earlier.0
        });
        cells
    };
    let (mut seen, mut first) = (std::collections::BTreeSet::new(), None);
    for (strip, listed) in
        pattern.strips().iter().enumerate().filter(|(_, listed)| listed.repeat() > 0)
    {
        let group = listed.group().ok_or(Violation::NoGroup { strip })?;
        if group as usize >= most {
            return Err(Violation::TooManyGroups { strip, group, most });
        }
        match &first {
            Some((latest, other, theirs)) if *latest == group => {
                if let Some(cut) = first_difference(&cells(listed), Vec::as_slice(theirs)) {
                    return Err(Violation::CutDiffers { strip, other: *other, cut });
                }
            }
            _ if seen.insert(group) => first = Some((group, strip, cells(listed))),
            _ => return Err(Violation::GroupApart { strip, group }),
        }
    }
    Ok(())
}

/// The first cell that is not in both at one length.
fn first_difference(cells: &[(u64, u64)], other: &[(u64, u64)]) -> Option<u64> {
    let equal = cells.iter().zip(other).take_while(|(a, b)| a == b).count();
    let shared = cells.get(equal).zip(other.get(equal)).filter(|(a, b)| a.0 == b.0);
    let before: u64 = cells[..equal].iter().map(|run| run.1).sum();
    (cells != other).then(|| before + shared.map_or(0, |(a, b)| a.1.min(b.1)))
}
