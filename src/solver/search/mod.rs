//! What the searches share.

pub(crate) mod bands;
pub(crate) mod bundle;
mod by_kinds;
pub(crate) mod descent;
#[doc(hidden)]
pub mod draws;
#[doc(hidden)]
pub(crate) mod goal;
pub(crate) mod incumbent;
pub(crate) mod listed;
pub mod portfolio;
pub(crate) mod shell;
pub(crate) mod subproblem;
pub mod threads;
#[doc(hidden)]
pub(crate) mod tuning;
#[doc(hidden)]
pub mod work;
