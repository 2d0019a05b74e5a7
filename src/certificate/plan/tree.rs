//! Follows a branch-and-price tree over the plans of one material.
//!
//! Each split is on something that a plan has a whole number of. Each leaf has duals under which the sheets of a cheaper
//! plan cannot hold enough. A split that no leaf below it relies on needs no second side, as in backjumping.

use std::collections::{BTreeMap, BTreeSet};

use super::material::{Material, View};
use super::mix::{Offer, cheapest};
use super::worth::{Count, Duals};
use crate::budget::Budget;
use crate::fault::{Fault, Result, TOO_LARGE, ensure};
use crate::model::VALUE_LIMIT;
use crate::text::{Lines, lots, number, vector};

/// A leaf has at most this many branches above it.
const MAX_DEPTH: usize = 100_000;
/// A split is at a count below this limit, so that no sum over the branches leaves 128 bits.
const COUNT_LIMIT: u64 = 1 << 40;

/// What a tree shows of a material's plans.
#[derive(Clone, Copy)]
pub enum Claim {
    /// None takes fewer sheets.
    Sheets(u128),
    /// None costs less.
    Cost(u128),
}

/// The depths of the branches that a refutation relies on.
type Reasons = BTreeSet<usize>;

/// The plans in which a count is at most `most`, or is above it.
struct Branch {
    count: Count,
    most: u64,
    is_above: bool,
    /// On the second side of its split: the reasons of the first.
    first_side: Option<Reasons>,
    /// The memory of the path down to here.
    bytes: usize,
}

pub(super) fn check(
    material: &Material,
    claim: Claim,
    lines: &mut Lines,
    budget: &Budget,
) -> Result<()> {
    let (Claim::Sheets(claimed) | Claim::Cost(claimed)) = claim;
    let mut offers = material.sizes.clone();
    if let Claim::Sheets(_) = claim {
        offers.iter_mut().for_each(|offer| offer.price = 1);
    }
    let mut path = Vec::<Branch>::new();
    loop {
        let words = lines.next()?;
        budget.spend(100 + 30 * words.len() + 20 * path.len() + 5 * material.demands.len())?;
        match words[..] {
            [side @ ("most" | "above"), most, ref rest @ ..] => {
                let most = number(most)?;
                let count = count(&material.views, rest)?;
                ensure(most < COUNT_LIMIT && path.len() < MAX_DEPTH, "a number is too large")?;
                let bytes_above = path.last().map_or(0, |branch| branch.bytes);
                let bytes = bytes_above + 100 + 16 * (rest.len() + path.len());
                budget.hold(bytes)?;
                path.push(Branch {
                    count,
                    most,
                    is_above: side == "above",
                    first_side: None,
                    bytes,
                });
            }
            ["leaf", ref lists @ ..] => {
                let mut lists = lists.splitn(2, |&word| word == "/");
                let piece_duals = vector(lists.next().unwrap_or_default(), material.demands.len())?;
                let branch_duals = vector(lists.next().unwrap_or_default(), path.len())?;
                let price = least_price(
                    material,
                    offers.clone(),
                    &path,
                    &piece_duals,
                    &branch_duals,
                    budget,
                )?;
                ensure(price >= claimed, "the leaf may still hold a cheaper plan")?;
                let reasons = (0..path.len()).filter(|&depth| branch_duals[depth] > 0).collect();
                go_up(&mut path, reasons);
                if path.is_empty() {
                    return Ok(());
                }
            }
            _ => return Err(Fault::Wrong("expected most, above or leaf")),
        }
    }
}

/// Goes to the next side that needs a refutation. One that does not rely on its own branch holds for the node above.
fn go_up(path: &mut Vec<Branch>, mut reasons: Reasons) {
    while let Some(branch) = path.pop() {
        if !reasons.remove(&path.len()) {
            continue;
        }
        let Some(first_side) = branch.first_side else {
            path.push(Branch { is_above: !branch.is_above, first_side: Some(reasons), ..branch });
            return;
        };
        reasons.extend(first_side);
    }
}

fn count(views: &[View], words: &[&str]) -> Result<Count> {
    let below = |word, end: usize| -> Result<usize> {
        let index = number(word)?;
        ensure(index < end, "there is no such view or class")?;
        Ok(index)
    };
    let [what, view, ref rest @ ..] = *words else { return Err(Fault::Wrong("expected a count")) };
    let view = below(view, views.len())?;
    let class_of = |word| below(word, views[view].classes.len());
    let uses = |class, list| {
        let selection = lots(list, usize::MAX)?;
        ensure(views[view].knapsack(class).holds(&selection), "the filling does not fit")?;
        Ok(Count::Uses { view, class, selection })
    };
    match (what, rest) {
        ("sheets", [last]) => Ok(Count::Sheets { first: view, last: below(last, views.len())? }),
        ("strips", [class]) => Ok(Count::Strips { view, narrowest: class_of(class)? }),
        ("strip", [class, list @ ..]) => uses(Some(class_of(class)?), list),
        ("sheet", list) => uses(None, list),
        _ => Err(Fault::Wrong("expected sheets, strips, sheet or strip")),
    }
}

/// No plan within the branches of the path has a lower price.
fn least_price(
    material: &Material,
    mut offers: Vec<Offer>,
    path: &[Branch],
    piece_duals: &[u64],
    branch_duals: &[u64],
    budget: &Budget,
) -> Result<u128> {
    let is_in_range = piece_duals.iter().chain(branch_duals).all(|&dual| dual < VALUE_LIMIT);
    ensure(is_in_range, "a dual is too large")?;
    let mut dual_value = 0_i128;
    for (&dual, &demand) in piece_duals.iter().zip(&material.demands) {
        dual_value += i128::from(dual) * i128::from(demand);
        if dual_value >= 1 << 126 {
            return Err(TOO_LARGE);
        }
    }
    let mut duals = Duals { pieces: piece_duals, rewards: BTreeMap::new() };
    for (branch, &dual) in path.iter().zip(branch_duals).filter(|&(_, &dual)| dual > 0) {
        let reward = if branch.is_above { i128::from(dual) } else { -i128::from(dual) };
        let limit = if branch.is_above { branch.most + 1 } else { branch.most };
        *duals.rewards.entry(&branch.count).or_default() += reward;
        dual_value += reward * i128::from(limit);
    }
    for (number, view) in material.views.iter().enumerate() {
        let offer = &mut offers[view.size];
        offer.held = offer.held.max(duals.sheet_worth(view, number, budget)?.into());
    }
    Ok(cheapest(offers, dual_value.max(0) as u128))
}
