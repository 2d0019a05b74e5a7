//! What the search works on: item types, shapes and classes, and layouts made of them.

mod counts;
mod density;
mod geometry;
mod grid;
mod item_types;
mod layout;
mod members;
mod presolve;
mod reduced_profits;
mod size;
mod warm_start;

pub(crate) use counts::{Counts, Words};
pub(crate) use density::{
    area_multipliers, density_at, favouring_large, is_near_full, scarce_area_multipliers,
};
pub use geometry::common_divisor;
pub(crate) use geometry::{ItemType, Shape, View};
pub(crate) use grid::Grid;
pub(crate) use layout::{FilledStrip, Layout, Lot, Lots, compare};
pub use members::{Member, hand_out};
pub use presolve::Problem;
pub(crate) use reduced_profits::ReducedProfits;
pub(crate) use size::Size;
pub(crate) use warm_start::WarmStart;
