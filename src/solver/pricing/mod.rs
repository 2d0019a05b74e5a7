//! The pricing step of column generation: the same sheet solved again and again for new duals.
//! `docs/searches/pricing.md` explains the method.

mod branching;
mod call;
mod further;
mod options;
mod pace;
mod pool;
mod pricer;
mod ranges;
mod rounding;
mod shortlist;

pub use options::PriceOptions;
pub use pricer::Pricer;
