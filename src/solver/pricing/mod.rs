//! The pricing step of column generation: the same sheet solved again and again for new duals.

mod exclusion;
mod options;
mod pricer;
mod rounding;

pub use options::PriceOptions;
pub use pricer::Pricer;
