//! A tree over the plans of one material. Each split is on something that a plan has a whole number
//! of, and each leaf has duals under which the sheets of a cheaper plan cannot hold enough.

mod selections;
mod views;
mod worth;

use std::collections::BTreeSet;

pub use views::Material;
use views::View;
use worth::Count;

use super::budget::Budget;
use super::fault::{Fault, TOO_LARGE, ensure};
use super::mix::{Offer, cheapest};
use super::text::{Lines, number, pairs, vector};

const MAX_DEPTH: usize = 100_000;
/// With these, no sum leaves 128 bits.
const DUAL_LIMIT: u64 = 1 << 62;
const COUNT_LIMIT: u64 = 1 << 40;

struct Branch {
    count: Count,
    most: u64,
    is_above: bool,
    /// On the second side: the reasons of the first.
    earlier: Option<Reasons>,
}

/// The depths of the branches that a refutation rests on.
type Reasons = BTreeSet<usize>;

/// Shows that no plan has a price below `least`, where `prices` are by size.
pub(super) fn check_tree(
    material: &Material,
    prices: &[u64],
    least: u128,
    lines: &mut Lines,
    budget: &mut Budget,
) -> Result<(), Fault> {
    let (mut path, mut bytes) = (Vec::<Branch>::new(), Vec::new());
    loop {
        let words = lines.next()?;
        budget.spend(100 + 30 * words.len() + 20 * path.len() + 5 * material.demands.len())?;
        let reasons = match words[..] {
            [side @ ("most" | "above"), most, ref rest @ ..] => {
                let (most, count) = (number(most)?, count(&material.views, rest)?);
                ensure(most < COUNT_LIMIT && path.len() < MAX_DEPTH, "a number is too large")?;
                bytes.truncate(path.len());
                bytes.push(bytes.last().unwrap_or(&0) + 100 + 16 * (rest.len() + path.len()));
                budget.hold(bytes[path.len()])?;
                path.push(Branch { count, most, is_above: side == "above", earlier: None });
                continue;
            }
            ["leaf", ref rest @ ..] => {
                let mut parts = rest.splitn(2, |&word| word == "/");
                let mut duals = |count| vector(parts.next().unwrap_or_default(), count);
                let (types, branches) = (duals(material.demands.len())?, duals(path.len())?);
                let price = least_price(material, prices, &path, (&types, &branches), budget)?;
                ensure(price >= least, "the leaf may still hold a cheaper plan")?;
                (0..path.len()).filter(|&depth| branches[depth] > 0).collect()
            }
            _ => return Err(Fault::Wrong("expected most, above or leaf")),
        };
        go_up(&mut path, reasons);
        if path.is_empty() {
            return Ok(());
        }
    }
}

/// To the next side that needs a refutation. One that does not rest on its own branch holds for the node
/// above.
fn go_up(path: &mut Vec<Branch>, mut reasons: Reasons) {
    while let Some(branch) = path.pop() {
        match (reasons.remove(&path.len()), branch.earlier) {
            (false, _) => {}
            (true, Some(earlier)) => reasons.extend(earlier),
            (true, None) => {
                return path.push(Branch {
                    is_above: !branch.is_above,
                    earlier: Some(reasons),
                    ..branch
                });
            }
        }
    }
}

fn count(views: &[View], words: &[&str]) -> Result<Count, Fault> {
    let below = |word, end: usize| {
        number(word).and_then(|index: usize| {
            ensure(index < end, "there is no such view or class").map(|()| index)
        })
    };
    let [what, view, ref rest @ ..] = *words else { return Err(Fault::Wrong("expected a count")) };
    let view = below(view, views.len())?;
    let (in_view, classes) = (&views[view], views[view].classes.len());
    let (class, lots) = match (what, rest) {
        ("sheets", [last]) => return Ok(Count::Sheets(view, below(last, views.len())?)),
        ("strips", [class]) => return Ok(Count::Strips(view, below(class, classes)?)),
        ("strip", [class, lots @ ..]) => (Some(below(class, classes)?), lots),
        ("sheet", lots) => (None, lots),
        _ => return Err(Fault::Wrong("expected sheets, strips, sheet or strip")),
    };
    let selection = pairs(lots, usize::MAX)?;
    ensure(in_view.knapsack(class).holds(&selection), "the filling does not fit")?;
    Ok(Count::Uses(view, class, selection))
}

fn least_price(
    material: &Material,
    prices: &[u64],
    path: &[Branch],
    (types, branches): (&[u64], &[u64]),
    budget: &mut Budget,
) -> Result<u128, Fault> {
    ensure(types.iter().chain(branches).all(|&dual| dual < DUAL_LIMIT), "a dual is too large")?;
    let (mut need, mut rewards) = (0_i128, worth::Rewards::new());
    for (&dual, &demand) in types.iter().zip(&material.demands) {
        let owed = i128::from(dual) * i128::from(demand);
        need = need.checked_add(owed).filter(|&need| need < 1 << 126).ok_or(TOO_LARGE)?;
    }
    for (branch, &dual) in path.iter().zip(branches).filter(|&(_, &dual)| dual > 0) {
        let (dual, most) = (i128::from(dual), i128::from(branch.most));
        let (reward, count) = if branch.is_above { (dual, most + 1) } else { (-dual, most) };
        *rewards.entry(&branch.count).or_default() += reward;
        need += reward * count;
    }
    let mut held = vec![0; prices.len()];
    for (number, view) in material.views.iter().enumerate() {
        held[view.size] =
            held[view.size].max(worth::of_a_sheet(view, number, types, &rewards, budget)?);
    }
    let offer = |size: usize| -> Offer {
        (prices[size].into(), held[size].into(), material.stock[size].into())
    };
    Ok(cheapest((0..prices.len()).map(offer).collect(), need.max(0) as u128))
}
