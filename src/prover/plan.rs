//! The certificate of a plan: its duals, for each size a proof of what a sheet can hold, and a tree for
//! each material whose bound comes from a search.

use std::io::Write;

use super::output::{List, Output, vector};
use super::tree::prove_sheet;
use super::{NoCertificate, refuse_without_format};
use crate::{Error, Options, Order, Plan, ProvedBounds};
use twocut_certificate::budget::Budget;
use twocut_certificate::plan::{self, Bounds, Material, Place, dual_bounds};
use twocut_certificate::text::Lot;
use twocut_stock::staged::replay::{self, Claim, Count, Duals, Filling, Node};

/// The search for the trees may take this many times the work of the plan.
const TREE_WORK_FACTOR: u64 = 4;
/// It may also take this much work beyond that multiple, which is about three seconds.
const EXTRA_TREE_WORK: u64 = 3_000_000_000;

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
    let mut output = Output::new(&mut out, options);
    let budget = &Budget::new(options);
    options.rules.validate_for(order)?;
    refuse_without_format(order, options, true)?;
    if !plan.uncut().is_empty() {
        return Err(Error::NotServed { what: "a certificate", with: "a partial plan" }.into());
    }
    let materials = order.materials();
    let expected = order.items().len();
    if plan.duals.len() != expected || plan.caps.len() != materials.len() {
        return Err(Error::WrongLength { expected, found: plan.duals.len() }.into());
    }
    let work = plan.work.saturating_mul(TREE_WORK_FACTOR).saturating_add(EXTRA_TREE_WORK);
    // Half of a time limit is kept for the duals, which are all there is without a tree.
    let half = Options { time_limit: options.time_limit.map(|limit| limit / 2), ..options.clone() };
    let trees = replay::trees(order, &half, &plan.searched_bounds, work)?;
    let mut duals = plan.duals.clone();
    for (members, tree) in materials.iter().zip(&trees) {
        // A tree on sheets proves all that the duals do, and without those a sheet's proof is trivial.
        if let Some((Claim::Sheets(_), _)) = tree {
            members.iter().for_each(|&item| duals[item] = 0);
        }
    }
    writeln!(output, "duals{}", vector(&duals))?;
    let mut bounds = dual_bounds(order, options, &duals, budget, |sheet, place| {
        let claim = claim_for(plan, &place);
        prove_sheet(sheet, claim, &mut output).map(|()| claim)
    })?;
    for (number, tree) in trees.iter().enumerate() {
        let Some((claim, nodes)) = tree else { continue };
        let claim = match *claim {
            Claim::Sheets(sheets) => {
                writeln!(output, "tree {number} sheets {sheets}")?;
                plan::Claim::Sheets(sheets)
            }
            Claim::Cost(cost) => {
                writeln!(output, "tree {number} cost {cost}")?;
                plan::Claim::Cost(cost)
            }
        };
        nodes.iter().try_for_each(|node| write_node(node, &mut output))?;
        bounds[number].raise(&Material::new(order, options, &materials[number], budget)?, claim);
    }
    output.finish()?;
    Ok(ProvedBounds::new(Bounds::total(&bounds)?, order, plan.batches(), plan.cost()))
}

/// The value that no pattern of a sheet exceeds under the plan's duals. With only one size it is the highest that gives
/// the same bound on the sheets, since that has the shortest proof.
fn claim_for(plan: &Plan, place: &Place) -> u64 {
    let caps = &plan.caps[place.material];
    let cap = caps.get(place.size).copied().unwrap_or(0);
    if cap == 0 || caps.iter().filter(|&&cap| cap > 0).count() > 1 {
        return cap;
    }
    match place.dual_value.div_ceil(cap.into()) {
        0 | 1 => cap,
        sheets => ((place.dual_value - 1) / (sheets - 1)) as u64,
    }
}

fn write_node(node: &Node, output: &mut Output) -> Result<(), NoCertificate> {
    let branch = match node {
        Node::Split(branch) => branch,
        Node::Leaf(Duals { types, branches }) => {
            return writeln!(output, "leaf{} /{}", vector(types), vector(branches));
        }
    };
    write!(output, "{} {} ", if branch.is_above { "above" } else { "most" }, branch.most)?;
    match &branch.count {
        Count::Sheets(views) => writeln!(output, "sheets {} {}", views.start, views.end - 1),
        Count::Strips { view, class } => writeln!(output, "strips {view} {class}"),
        Count::Uses(Filling { view, class, selection }) => {
            let list = List { lots: selection.iter().map(|&(index, count)| Lot { index, count }) };
            match class {
                Some(class) => writeln!(output, "strip {view} {class}{list}"),
                None => writeln!(output, "sheet {view}{list}"),
            }
        }
    }
}
