//! The most that a strip and a sheet are worth under a leaf's duals.

use std::collections::BTreeMap;

use super::selections::{Selection, Suffixes};
use super::views::View;
use crate::budget::Budget;
use crate::fault::{Fault, TOO_LARGE};

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Count {
    /// The sheets of the views from the first to the last.
    Sheets(usize, usize),
    /// In a view: the strips of this class and the wider ones.
    Strips(usize, usize),
    /// In a view: the strips of a class with these pieces, or the sheets with these strips.
    Uses(usize, Option<usize>, Selection),
}

/// For each count: the duals of the branches above it, less those of the branches below.
pub(super) type Rewards<'a> = BTreeMap<&'a Count, i128>;

pub(super) fn of_a_sheet(
    view: &View,
    number: usize,
    types: &[u64],
    rewards: &Rewards,
    budget: &mut Budget,
) -> Result<u64, Fault> {
    let gains: Vec<u64> = view.kinds.iter().map(|&kind| types[kind]).collect();
    let (mut suffixes, mut strips) = (Suffixes::new(&gains), vec![0; view.classes.len()]);
    for (class, strip) in strips.iter_mut().enumerate().rev() {
        *strip = worth(view, (number, Some(class)), &mut suffixes, rewards, budget)?;
    }
    worth(view, (number, None), &mut Suffixes::new(&strips), rewards, budget)
}

/// Of a strip of the class, or without one, of the sheet. It is at least 0, for one that stays empty.
fn worth(
    view: &View,
    (number, class): (usize, Option<usize>),
    suffixes: &mut Suffixes,
    rewards: &Rewards,
    budget: &mut Budget,
) -> Result<u64, Fault> {
    let (mut shared, mut named, mut barred) = (0, 0, Vec::new());
    for (count, &reward) in rewards {
        budget.spend(20)?;
        match (count, class) {
            (Count::Sheets(first, last), None) if (first..=last).contains(&&number) => {
                shared += reward
            }
            (Count::Strips(of_view, last), Some(class)) if *of_view == number && class <= *last => {
                shared += reward
            }
            (Count::Uses(of_view, own_class, selection), _)
                if (*of_view, *own_class) == (number, class) =>
            {
                let gain =
                    |lot: &(usize, u64)| i128::from(suffixes.gains[lot.0]) * i128::from(lot.1);
                named = named.max(selection.iter().map(gain).sum::<i128>() + reward);
                barred.extend((reward < 0).then_some(selection));
            }
            _ => {}
        }
    }
    let others = view.knapsack(class).best(suffixes, &barred, budget)?;
    u64::try_from((shared + others.max(named)).max(0))
        .ok()
        .filter(|&total| total < 1 << 62)
        .ok_or(TOO_LARGE)
}
