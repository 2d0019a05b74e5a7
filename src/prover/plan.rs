//! The certificate of a plan: its duals, for each size a proof of what a sheet can hold, and a tree for
//! each material whose bound comes from a search.

use std::io::Write;

use super::output::{Output, Pairs};
use super::tree::prove_sheet;
use super::{NoCertificate, refuse_without_format};
use crate::{Options, Order, Plan, ProvedBounds};
use twocut_certificate::budget::Budget;
use twocut_certificate::plan::{Place, bounds, total};
use twocut_certificate::staged::Material;
use twocut_stock::staged::replay::{self, Claim, Count, Duals, Filling, Node};

/// A tree may take so many times the work of the plan, and that much more.
const TREE_WORK_FACTOR: u64 = 4;
const TREE_WORK: u64 = 3_000_000_000;

/// Writes a proof of the plan's bounds, and returns what it proves. Where a search has raised a bound,
/// a branch and price runs again for its proof. If that takes far longer than the plan did, only the
/// lower bound from duals is proved.
///
/// # Errors
/// A limit is reached, `out` fails, or the plan is for another order.
pub fn write_plan_certificate(
    order: &Order,
    options: &Options,
    plan: &Plan,
    mut out: impl Write,
) -> Result<ProvedBounds, NoCertificate> {
    let (mut output, mut budget) = (Output::new(&mut out, options), Budget::new(options));
    options.rules.validate_for(order)?;
    refuse_without_format(order, options, true)?;
    if !plan.uncut().is_empty() {
        return Err(
            crate::Error::NotServed { what: "a certificate", with: "a partial plan" }.into()
        );
    }
    if (plan.duals.len(), plan.caps.len()) != (order.items().len(), order.materials().len()) {
        return Err(crate::Error::WrongLength {
            expected: order.items().len(),
            found: plan.duals.len(),
        }
        .into());
    }
    let work = plan.work.saturating_mul(TREE_WORK_FACTOR).saturating_add(TREE_WORK);
    // Half of a time limit is kept for the duals, which are all there is without a tree.
    let half = Options { time_limit: options.time_limit.map(|limit| limit / 2), ..options.clone() };
    let trees = replay::trees(order, &half, &plan.searched_bounds, work)?;
    let (materials, mut duals) = (order.materials(), plan.duals.clone());
    // A tree on sheets proves all that the duals do, and without those a sheet's proof is trivial.
    let is_idle = |material: usize| matches!(trees[material], Some((Claim::Sheets(_), _)));
    for (_, members) in materials.iter().enumerate().filter(|&(material, _)| is_idle(material)) {
        members.iter().for_each(|&item| duals[item] = 0);
    }
    output.line(format_args!("duals{}", Pairs(duals.iter().copied().enumerate())))?;
    let mut least = bounds(order, options, &duals, |sheet, Place { material, size, need }| {
        let caps = &plan.caps[material];
        let (cap, is_only_size) = (
            caps.get(size).copied().unwrap_or(0),
            caps.iter().filter(|&&cap| cap > 0).count() == 1,
        );
        let claim = if is_only_size { loosest(cap, need) } else { cap };
        prove_sheet(sheet, claim, &mut output, &mut budget).map(|()| claim)
    })?;
    for (number, tree) in trees.iter().enumerate() {
        let Some((claim, nodes)) = tree else { continue };
        let (is_cost, amount) = match *claim {
            Claim::Sheets(sheets) => (false, sheets),
            Claim::Cost(cost) => (true, cost),
        };
        output.line(format_args!(
            "tree {number} {} {amount}",
            if is_cost { "cost" } else { "sheets" }
        ))?;
        nodes.iter().try_for_each(|node| write_node(node, &mut output))?;
        let material = Material::new(order, options, &materials[number], &mut budget)?;
        least[number].raise(&material, is_cost, amount);
    }
    output.finish()?;
    Ok(ProvedBounds::new(total(&least)?, order, plan.batches(), plan.cost()))
}

fn write_node(node: &Node, output: &mut Output) -> Result<(), NoCertificate> {
    let branch = match node {
        Node::Split(branch) => branch,
        Node::Leaf(Duals { types, branches }) => {
            let [types, branches] =
                [types, branches].map(|duals| Pairs(duals.iter().copied().enumerate()));
            return output.line(format_args!("leaf{types} /{branches}"));
        }
    };
    let count = match &branch.count {
        Count::Sheets(views) => format!("sheets {} {}", views.start, views.end - 1),
        Count::Strips { view, class } => format!("strips {view} {class}"),
        Count::Uses(Filling { view, class, selection }) => {
            let lots = Pairs(selection.iter().copied());
            class.map_or_else(
                || format!("sheet {view}{lots}"),
                |class| format!("strip {view} {class}{lots}"),
            )
        }
    };
    let side = if branch.is_above { "above" } else { "most" };
    output.line(format_args!("{side} {} {count}", branch.most))
}

/// The highest claim that asks for as many sheets as `cap` does. It has the shortest proof.
fn loosest(cap: u64, need: u128) -> u64 {
    match need.div_ceil(cap.max(1).into()) {
        _ if cap == 0 => 0,
        0 | 1 => u64::try_from(need).unwrap_or(cap).max(cap),
        sheets => ((need - 1) / (sheets - 1)) as u64,
    }
}
