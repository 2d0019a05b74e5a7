//! A beam that fills a sheet stack by stack and strip by strip, from a list of good stacks. It only offers patterns.
//! As a state knows where it is on the sheet, it can keep to the rules of a site, which the exact searches cannot.

mod beam;
mod guide;
mod list;
mod series;

pub(crate) use series::Beams;
