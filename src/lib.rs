//! An exact solver for guillotine cutting: cut a sheet into strips and the strips into pieces, in two or more
//! stages, get the most value within each item's demand, and prove it.
//!
//! ```
//! use twocut::{Instance, Item, Options, Sheet, Status};
//!
//! let items = [Item::new(33, 14).with_demand(8), Item::new(40, 43).with_demand(3)];
//! let instance = Instance::new(Sheet::new(100, 100), items)?;
//! let options = Options::new().with_rotation(true);
//!
//! let solution = twocut::solve(&instance, &options)?;
//! assert_eq!(solution.status(), Status::Optimal);
//! assert_eq!(twocut::check(&instance, &options, solution.pattern())?, solution.value());
//! for piece in solution.pattern().placements(&instance, &options) {
//!     println!("item {} at ({}, {})", piece.item, piece.x, piece.y);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod milp;
#[cfg(feature = "certificate")]
mod prover;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{Target, run_command_line};
#[cfg(feature = "cli")]
pub use milp::Export;
#[cfg(all(feature = "certificate", feature = "stock"))]
pub use prover::write_plan_certificate;
#[cfg(feature = "certificate")]
pub use prover::{NoCertificate, write_certificate, write_solution_certificate};
#[cfg(feature = "certificate")]
pub use twocut_certificate::{ProvedBounds, Rejection, check_certificate, check_plan_certificate};
pub use twocut_problem::{
    Batch, Column, CutType, Cuts, Defect, Direction, Error, Field, FirstCut, Form, Instance, Item,
    Limit, MAX_DEFECTS, MAX_ITEMS, MAX_SIDE, MAX_SIZES, MAX_STAGES, MAX_VALUE, MatchFault, Offcut,
    Options, Order, Pattern, PatternType, Pieces, Placement, PlanViolation, Preference, Priced,
    Progress, Sheet, Shortage, Solution, Stack, Statistics, Status, StockSheet, StoppedBy, Strip,
    Violation, check, check_plan,
};
#[doc(hidden)]
pub use twocut_problem::{MethodCount, Trial};
#[cfg(feature = "stock")]
pub use twocut_problem::{Plan, PlanProgress};
pub use twocut_solver::{PriceOptions, Pricer, solve};
#[cfg(feature = "stock")]
pub use twocut_stock::{PlanOptions, plan, plan_order};

#[cfg(feature = "formats")]
pub mod formats {
    //! Cut lists and benchmark files in; JSON, text, SVG, HTML, DXF and CSV out, all in the user's units.
    //!
    //! Nothing here touches a path, a clock or a terminal. Bytes become a [`CutList`], that and some
    //! [`Settings`] become a [`Job`] in whole numbers, and a job and its result become a [`Report`].
    //!
    //! ```
    //! use twocut::formats::{CutList, Input, Setting, Settings};
    //!
    //! let settings = Settings::new().with(Setting::Sheet, "96x48in")?.with(Setting::Kerf, "1/8")?;
    //! let input = Input::new("parts.csv", "name,length,width,qty\nShelf,22 1/2,11,3");
    //! let job = CutList::read(&input, &settings)?.job(&settings, twocut::Options::new())?;
    //!
    //! let solution = twocut::solve(job.instance(), job.options())?;
    //! let report = job.solved(&solution, std::time::Duration::ZERO);
    //! assert!(report.text().starts_with("Value 742.5, proved optimal"));
    //! # Ok::<(), Box<dyn std::error::Error>>(())
    //! ```

    pub use twocut_formats::{
        Answer, Claim, CutList, Input, Job, Message, NotCut, Note, Ratio, Refusal, Report, Setting,
        Settings,
    };
    // For the bindings.
    #[doc(hidden)]
    pub use twocut_formats::{ColumnUse, FaultyRow, MAX_FILE_BYTES, form};
}

// Runs the manual's Rust examples as doctests.
#[cfg(doctest)]
#[doc = concat!(include_str!("../README.md"), include_str!("../docs/library.md"))]
struct Manual;
