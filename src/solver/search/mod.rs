//! What the searches share.

mod bands;
pub(crate) mod bundle;
mod descent;
#[doc(hidden)]
pub mod draws;
#[doc(hidden)]
pub(crate) mod goal;
mod incumbent;
pub(crate) mod listed;
pub mod portfolio;
mod queue;
mod state;
mod subproblem;
pub mod threads;
mod tightening;
#[doc(hidden)]
pub(crate) mod tuning;
#[doc(hidden)]
pub mod work;
mod worker;

pub(crate) use bands::{BANDS, Bands};
pub(crate) use bundle::{Bundle, Effort};
pub(crate) use descent::Descent;
pub(crate) use draws::Draws;
pub(crate) use goal::{Found, Goal, Outcome};
pub(crate) use incumbent::{Incumbent, Keeping};
pub(crate) use portfolio::{Claim, History};
pub(crate) use queue::Queue;
pub(crate) use state::SearchState;
pub(crate) use subproblem::{OtherType, SearchFn, Solver, Subproblem};
pub(crate) use tightening::{Relaxation, Tightening};
pub(crate) use tuning::{BYTES_PER_CELL, ListTuning, StackTuning, Tuning};
pub(crate) use worker::{MethodEntry, Methods, Worker, run_search};
