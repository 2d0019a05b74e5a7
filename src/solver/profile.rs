//! Level 1: branches on the width of the next strip.

use super::bound::Relaxation;
use super::family::{Branch, Child};

/// The children of the loaded node, with the least bound that any evaluation gave each.
pub(super) fn children(relaxation: &Relaxation) -> Vec<Child> {
    let classes = relaxation.classes.iter().zip(&relaxation.sheet.entries);
    let open = classes.filter(|(_, entry)| entry.count > 0);
    let mut children = Vec::with_capacity(relaxation.classes.len() + 1);
    children.push(Child::new(relaxation.closed_bound, Branch::Close));
    children
        .extend(open.map(|(class, _)| Child::new(class.next_bound, Branch::Open(class.number))));
    children
}

/// The bound on a child of the loaded node, once `bound_next_strips` has run.
pub(super) fn bound_of(relaxation: &Relaxation, branch: &Branch) -> i64 {
    let Branch::Open(number) = branch else { return relaxation.closed_bound };
    let classes = &relaxation.classes;
    match classes.binary_search_by_key(number, |class| class.number) {
        Ok(index) if relaxation.sheet.entries[index].count > 0 => classes[index].next_bound,
        // No piece that could open such a strip is left.
        _ => -1,
    }
}
