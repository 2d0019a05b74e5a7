//! What the searches share.

pub(crate) mod bands;
pub(crate) mod bundle;
pub(crate) mod descent;
#[doc(hidden)]
pub mod draws;
#[doc(hidden)]
pub(crate) mod goal;
pub(crate) mod incumbent;
pub(crate) mod listed;
pub mod portfolio;
pub(crate) mod queue;
pub(crate) mod state;
pub(crate) mod subproblem;
pub mod threads;
pub(crate) mod tightening;
#[doc(hidden)]
pub(crate) mod tuning;
#[doc(hidden)]
pub mod work;
pub(crate) mod worker;
