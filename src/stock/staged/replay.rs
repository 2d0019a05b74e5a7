//! Runs the tree again for a certificate, and hands out its steps.

pub use super::branch::{Branch, Count, Filling};
pub use super::pricing::Duals;
use super::search::{Event, Tree};
use crate::material::Material;
use crate::oracle::Oracle;
use twocut_problem::{Error, Options, Order, Stop};

/// A tree in prefix order: after a split come the steps of its first side, then those of the other,
/// unless no refutation of the first rests on its branch.
pub enum Node {
    Split(Branch),
    Leaf(Duals<u64>),
}

/// What no plan of a material stays below.
#[derive(Clone, Copy)]
pub enum Claim {
    Sheets(u128),
    Cost(u128),
}

/// A claim with the tree that proves it.
pub(crate) type Refutation = (Claim, Vec<Node>);

/// A node takes about this many bytes beside the duals of its item types.
const NODE_BYTES: u64 = 1000;

/// For each material with a price in `dual_bound`, a tree that shows no plan to be cheaper, if one is found
/// within `work`.
pub fn trees(
    order: &Order,
    options: &Options,
    bounds: &[Option<u128>],
    work: u64,
) -> Result<Vec<Option<Refutation>>, Error> {
    let stop = Stop::new(options);
    let stop = || stop.poll();
    let tree_for = |(material, bound): (&Material, &Option<u128>)| {
        let bound = (*bound)?;
        let oracle = &mut Oracle::new(options, &stop, 0);
        let claim = if material.sizes.len() == 1 || material.unit == 0 {
            Claim::Sheets(bound)
        } else {
            Claim::Cost(bound.checked_mul(material.unit.into())?)
        };
        Some((claim, refutation(material, oracle, bound.checked_sub(1)?, work)?))
    };
    Ok(Material::all(order, options, false)?.iter().zip(bounds).map(tree_for).collect())
}

fn refutation(
    material: &Material,
    oracle: &mut Oracle,
    limit: u128,
    work: u64,
) -> Option<Vec<Node>> {
    let mut tree = Tree::new(material, oracle)?;
    let mut nodes = Vec::new();
    let most_nodes = material.memory / 2 / (NODE_BYTES + 8 * material.types.len() as u64);
    while !oracle.is_past(work) && (nodes.len() as u64) < most_nodes {
        match tree.step(material, oracle, limit) {
            Event::Priced => {}
            Event::Restart => nodes.clear(),
            Event::Split(branch) => nodes.push(Node::Split(branch)),
            Event::Leaf(duals) => nodes.push(Node::Leaf(duals)),
            Event::Refuted => return Some(nodes),
            Event::Plan(_) | Event::Failed => break,
        }
    }
    None
}
