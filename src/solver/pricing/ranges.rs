//! Divides a range of counts so that the parts lack a column which breaks a rule, but keep all that obey the rules.
//!
//! An excluded column is cut out by Lawler's method, in which the parts do not overlap. A pair of Ryan and Foster's
//! gives two parts, in each of which the pair can no longer be broken.

use std::rc::Rc;

use twocut_problem::Column;

use super::options::{BrokenPair, PriceOptions};
use crate::forcing::CountRange;

/// A range, and the counts of the column for which it is divided.
struct Divided {
    range: CountRange,
    column: Vec<u64>,
}

/// How a part differs from the range that it is cut from.
#[derive(Clone, Copy)]
enum Cut {
    /// It is the whole range, which does not contain the column.
    Whole,
    /// It has fewer of this item than the column, and no fewer of those before it.
    Fewer(usize),
    /// It has more of this item, no more of those before it, and no fewer of any.
    More(usize),
    /// It has no piece of this item.
    Without(usize),
    /// It has neither of these items.
    Neither([usize; 2]),
    /// It has both of these items.
    Both([usize; 2]),
}

/// A part of a range. Most are closed by their bound, so their counts are only written out when they are searched.
pub(super) struct Part {
    parent: Rc<Divided>,
    cut: Cut,
    /// No column in it is worth more.
    pub bound: f64,
}

impl Part {
    pub fn range(&self) -> CountRange {
        let column = &self.parent.column;
        let CountRange { mut least, mut most } = self.parent.range.clone();
        match self.cut {
            Cut::Whole => {}
            Cut::Fewer(item) => {
                least[..item].copy_from_slice(&column[..item]);
                most[item] = column[item] - 1;
            }
            Cut::More(item) => {
                least.copy_from_slice(column);
                most[..item].copy_from_slice(&column[..item]);
                least[item] += 1;
            }
            Cut::Without(item) => most[item] = 0,
            Cut::Neither(pair) => pair.into_iter().for_each(|item| most[item] = 0),
            Cut::Both(pair) => pair.into_iter().for_each(|item| least[item] = least[item].max(1)),
        }
        CountRange { least, most }
    }
}

/// The parts of a range that remain beside a column which is not allowed. No column of the range is worth more
/// than `bound`. Of parts with equal bounds, the later ones are the more promising.
pub(super) fn divide(
    range: CountRange,
    column: &Column,
    bound: f64,
    duals: &[f64],
    options: &PriceOptions,
) -> Vec<Part> {
    let parent = Rc::new(Divided { range, column: column.counts().to_vec() });
    let part = |cut, bound| Part { parent: Rc::clone(&parent), cut, bound };
    if !parent.range.contains(&parent.column) {
        return vec![part(Cut::Whole, bound)];
    }
    match options.broken_pair(&parent.column) {
        Some(BrokenPair::Apart(pair)) => {
            return pair.map(|item| part(Cut::Without(item), bound)).into();
        }
        Some(BrokenPair::Together(pair)) => {
            return vec![part(Cut::Both(pair), bound), part(Cut::Neither(pair), bound)];
        }
        None => {}
    }
    let mut parts = Vec::new();
    for (item, &count) in parent.column.iter().enumerate() {
        if count > parent.range.least[item] {
            parts.push(part(Cut::Fewer(item), bound));
        }
        // Take a column with a further piece of the item. It is in the range without that piece, and so is the given
        // column with only that piece added. Both are thus within the bound.
        let dual = duals[item];
        if count < parent.range.most[item] && column.value() + dual <= bound + options.tolerance {
            parts.push(part(Cut::More(item), bound + dual.min(0.0)));
        }
    }
    parts
}
