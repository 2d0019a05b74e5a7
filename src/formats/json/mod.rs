//! twocut's JSON formats. Each object is one struct, which serde both reads and writes.

mod instance;
pub(crate) mod result;
pub(crate) mod settings;
mod text;
pub(crate) mod values;

pub(crate) use instance::read_instance;
pub use text::{VERSION, line};
pub(crate) use text::{check_version, parse, parse_each, required};
pub use values::UpperBound;
