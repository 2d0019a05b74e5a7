//! What the search works on: kinds, shapes and classes, and layouts made of them.

mod counts;
mod density;
mod geometry;
mod kinds;
mod layout;
mod presolve;
mod size;

pub(crate) use counts::{Counts, Words};
pub(crate) use density::{
    area_multipliers, area_multipliers_within, density_at, favouring_large, is_near_full,
};
pub use geometry::common_divisor;
pub(crate) use geometry::{Shape, View};
pub(crate) use layout::{FilledStrip, Layout, Lot, Lots, compare};
pub use presolve::{Kind, Problem};
pub(crate) use size::Size;
