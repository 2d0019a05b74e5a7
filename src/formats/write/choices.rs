//! What a user chooses about the outputs: what gets a label, and which offcuts are kept.

use std::str::FromStr;

use twocut_problem::{Batch, Form};

use super::words::rounded_up;
use crate::settings::size;
use crate::{Job, Measure, Ratio, Refusal, quoted, refusal, sheet_size};

/// By default, each side of an offcut is at least this fraction of a sheet's shorter side, or of a bar's length. The
/// sheet is the largest that serves the material, so that offcuts of offcuts get no smaller.
const LEAST_OFFCUT_DIVISOR: u64 = 10;

/// What gets a label in a printout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Labels {
    Piece,
    /// All pieces of a part share one label, and so do equal offcuts.
    Part,
    None,
}

impl FromStr for Labels {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        match text {
            "piece" => Ok(Self::Piece),
            "part" => Ok(Self::Part),
            "none" => Ok(Self::None),
            _ => Err(refusal!("the labels are piece, part or none, and not {}", quoted(text))),
        }
    }
}

/// The least sides of an offcut that is kept, in steps.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct LeastOffcut {
    pub(super) length: u128,
    pub(super) width: u128,
}

impl LeastOffcut {
    /// From a text such as `300x100`, rounded up to whole steps. One size stands for both sides.
    pub fn parse(job: &Job, text: &str) -> Result<Self, Refusal> {
        let sides = match size(text) {
            Ok(side) => [side; 2],
            Err(_) => sheet_size(text).map_err(|refusal| refusal.at("the least offcut"))?,
        };
        if job.unit.is_none() && sides[0].unit.is_some() {
            return Err(refusal!("the least offcut has a unit, and the list has none"));
        }
        let steps_per_unit = Ratio::whole(job.size(1_u64).denominator());
        let steps = |side: Measure| side.in_unit(job.unit)?.times(steps_per_unit);
        let [length, width] = sides.map(|side| steps(side).map_or(u128::MAX, rounded_up));
        Ok(Self { length, width })
    }

    /// The default for a batch's material.
    pub(super) fn usual(job: &Job, batch: &Batch) -> Self {
        let is_bar = job.form(batch) == Form::Bar;
        let material = batch.material(&job.order);
        let alike = (job.order.sheets().iter())
            .filter(|stock| (stock.form() == Form::Bar) == is_bar && stock.serves(material));
        let sides = alike.map(|stock| match stock.form() {
            Form::Bar => stock.sheet().length(),
            Form::Sheet | Form::Roll => stock.sheet().length().min(stock.sheet().width()),
        });
        let side = sides.max().unwrap_or(0).div_ceil(LEAST_OFFCUT_DIVISOR).into();
        Self { length: side, width: side }
    }
}
