//! What the search works on: kinds, shapes and classes, and layouts made of them.

mod counts;
mod density;
mod gains;
mod geometry;
mod grid;
mod kinds;
mod layout;
mod members;
mod presolve;
mod size;
mod warm_start;

pub(crate) use counts::{Counts, Words};
pub(crate) use density::{
    area_multipliers, density_at, favouring_large, is_near_full, scarce_area_multipliers,
};
pub(crate) use gains::Gains;
pub use geometry::common_divisor;
pub(crate) use geometry::{Kind, Shape, View};
pub(crate) use grid::Grid;
pub(crate) use layout::{FilledStrip, Layout, Lot, Lots, compare};
pub use members::{Member, hand_out};
pub use presolve::Problem;
pub(crate) use size::Size;
pub(crate) use warm_start::WarmStart;
