//! The pricing step of column generation: the same sheet solved again and again for new duals.

mod branching;
mod call;
mod options;
mod pricer;
mod ranges;
mod rounding;
mod shortlist;

pub use options::PriceOptions;
pub use pricer::Pricer;
