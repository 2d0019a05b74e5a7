//! Level 1: branches on the width of the next strip.

use super::branching::{Branch, Child};
use crate::two_stage::lagrangian::Loaded;

/// The children of the loaded node, with the least bound that any evaluation gave each.
pub(super) fn children(loaded: &Loaded) -> Vec<Child> {
    let open = loaded.next_strips().map(|(class, bound)| Child::new(bound, Branch::Open(class)));
    let mut children = Vec::with_capacity(1 + open.size_hint().1.unwrap_or(0));
    children.push(Child::new(loaded.bound_if_closed(), Branch::Close));
    children.extend(open);
    children
}
