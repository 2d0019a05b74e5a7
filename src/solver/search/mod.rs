//! What the searches share: the goal, the incumbent, the workers and their portfolios, the queue of nodes, and the
//! bundle method.

mod bands;
mod bundle;
mod cutting_planes;
mod descent;
#[doc(hidden)]
pub mod draws;
#[doc(hidden)]
mod goal;
mod incumbent;
pub(crate) mod listed;
pub mod portfolio;
mod queue;
mod state;
mod subproblem;
pub mod threads;
mod tightening;
#[doc(hidden)]
mod tuning;
pub mod work;
mod worker;

pub(crate) use bands::{BANDS, Bands};
pub(crate) use bundle::{Bundle, Effort};
pub(crate) use cutting_planes::{CuttingPlanes, Demand};
pub(crate) use descent::Descent;
pub(crate) use draws::Draws;
pub(crate) use goal::Valued;
pub use goal::{Found, Goal, Outcome};
pub(crate) use incumbent::{Incumbent, Keeping};
pub(crate) use portfolio::{Claim, History};
pub(crate) use queue::Queue;
pub(crate) use state::SearchState;
pub(crate) use subproblem::{OtherType, SearchFn, Solver, Subproblem};
pub(crate) use tightening::{Relaxation, Tightening};
pub use tuning::Tuning;
pub(crate) use tuning::{BYTES_PER_CELL, ListTuning, SplitItemTuning, StackTuning};
pub(crate) use worker::{MethodEntry, Methods, Worker, run_search};
