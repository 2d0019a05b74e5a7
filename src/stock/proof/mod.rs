//! Exact methods for a gap above the LP's bound.

pub(super) mod cover;
pub(super) mod listing;

use super::cutter::Cutter;
use super::group::Group;

/// Whether `sheets` sheets of the one size are proved too few because the order does not even fit
/// one sheet as wide as all of them, which holds the strips of any such plan. `None` if the work
/// does not tell.
pub(super) fn exceeds_joined_sheets(
    group: &Group,
    cutter: &mut Cutter,
    sheets: u64,
    work: u64,
) -> Option<bool> {
    let [size] = group.sizes.as_slice() else { return Some(false) };
    let (mut joined, &[direction]) = (size.geometry.clone(), size.geometry.directions) else {
        return Some(false);
    };
    let (along, across) = direction.orient(joined.length, joined.width);
    let Some(across) =
        u64::from(across).checked_mul(sheets).filter(|&across| across <= crate::MAX_SIDE)
    else {
        return Some(false);
    };
    (joined.length, joined.width) = direction.orient(along, across as u32);
    match cutter.fit_all(group, &joined, &group.demands, work) {
        (Some(_), _) => Some(false),
        (None, is_certain) => is_certain.then_some(true),
    }
}
