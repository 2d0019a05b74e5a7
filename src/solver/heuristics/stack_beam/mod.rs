//! A beam search that fills a sheet stack by stack and strip by strip, from a list of good stacks. It only offers
//! patterns. A state knows where it is on the sheet, so it can keep to placement constraints, which the exact searches
//! cannot. A piece's **profit** is its reduced profit v - λ under the multipliers that the beam is given.

mod beam;
mod guide;
mod list;
mod series;

pub(crate) use series::Beams;
