//! Follows the steps of a two-stage view: a depth-first walk through a branch-and-bound tree.

mod fillings;
mod node;
mod relaxation;
pub mod split_item;

use std::collections::BTreeSet;

pub use node::{Child, Filling, Node, width_of};
use relaxation::Relaxation;

use crate::fault::{Fault, Result, ensure};
use crate::model::Model;
use crate::text::{Lines, lots, number, size, vector};

/// A node on the path from the root.
struct Level {
    node: Node,
    /// The memory of the nodes above it.
    bytes_above: usize,
    bytes: usize,
}

pub(crate) fn check_view(model: &Model, lines: &mut Lines) -> Result<()> {
    let item_types = model.item_types.len();
    let mut path = vec![Level { node: Node::root(model), bytes_above: 0, bytes: 0 }];
    while let Some(Level { node, bytes_above, bytes }) = path.last_mut() {
        let words = lines.next()?;
        let copying = 4 * (item_types + node.shapes.len()) + 40 * node.filled.len();
        model.budget.spend(100 + 30 * words.len() + copying)?;
        let mut child = None;
        match words[..] {
            ["bound", ref list @ ..] => {
                node.bound(model, &vector(list, item_types)?, false)?;
            }
            ["list", ref list @ ..] => {
                node.bound(model, &vector(list, item_types)?, true)?;
                *bytes = node.bytes();
            }
            ["close"] => child = Some(Child::Close),
            ["open", shape] => {
                let shape = model.shapes.get(number::<usize>(shape)?);
                let shape = shape.ok_or(Fault::Wrong("there is no such shape"))?;
                child = Some(Child::Open(shape.width));
            }
            ["fill", ref list @ ..] => child = Some(Child::Fill(filling(model, list)?)),
            ["dominated", ref lists @ ..] => {
                let others = lists.split(|&word| word == "/").map(|list| filling(model, list));
                node.dominate(model, &others.collect::<Result<Vec<_>, _>>()?)?;
            }
            ["end"] => {
                ensure(node.is_closed(), "the node may still hold a better pattern")?;
                path.pop();
                continue;
            }
            ["area"] => return model.check_area(),
            ["ribbon", length, width, gaps, ref list @ ..] => {
                let cell = size(length, width)?;
                let multipliers = vector(list, item_types)?;
                let holds = split_item::falls_short(model, cell, number(gaps)?, &multipliers)?;
                return ensure(holds, "the ribbon allows a better pattern");
            }
            _ => return Err(Fault::Wrong("this is not a step")),
        }
        if let Some(child) = child {
            let node = node.take(model, &child)?;
            let level = Level { bytes_above: *bytes_above + *bytes, bytes: node.bytes(), node };
            model.budget.hold(level.bytes_above + level.bytes)?;
            path.push(level);
        }
    }
    Ok(())
}

impl Node {
    /// The steps `bound` and `list`: bounds the node and its children. With `lists`, it first lists the fillings.
    pub fn bound(&mut self, model: &Model, multipliers: &[u64], lists: bool) -> Result<()> {
        let relaxation = match Relaxation::new(model, self, multipliers)? {
            Some(relaxation) if relaxation.bound(self.open_width) >= model.cutoff => relaxation,
            _ => {
                self.children = Some(BTreeSet::new());
                return Ok(());
            }
        };
        if lists {
            self.children = Some(fillings::list(model, self, &relaxation)?);
        }
        if let Some(mut children) = self.children.take() {
            model.budget.spend(60 * children.len())?;
            children.retain(|child| {
                relaxation
                    .child_bound(model, self, child)
                    .is_some_and(|bound| bound >= model.cutoff)
            });
            self.children = Some(children);
        }
        relaxation.rule_out(model, self)
    }
}

fn filling(model: &Model, words: &[&str]) -> Result<Filling> {
    let lots = lots(words, model.shapes.len())?;
    ensure(!lots.is_empty() && lots.iter().all(|lot| lot.count > 0), "a strip or a lot is empty")?;
    Ok(lots)
}
