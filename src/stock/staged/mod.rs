//! Branch and price on Gilmore and Gomory's staged LP, whose columns are strips of pieces and sheets
//! of strips. Knapsack tables price every node, and a leaf is closed by integer duals alone.
//! `docs/searches/orders.md` has the argument.

mod assembly;
mod branch;
mod choice;
mod limits;
mod master;
mod pricing;
pub mod replay;
mod search;
mod selection;
mod view;

#[cfg(test)]
mod tests;

pub(super) use limits::BranchAndPrice;
