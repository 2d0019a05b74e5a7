//! The angles at the ends of parts that are cut from bars. They change no size, and are only shown at their cuts.

use std::cmp::Reverse;

use super::words::{detail, detail_headings};
use crate::Job;
use crate::read::table::heading::names_an_angle;
use crate::text::shortened;

/// An angle's cell is cut short after so many characters.
const ANGLE_CHARACTERS: usize = 20;

#[derive(Clone, Debug)]
pub(crate) struct Angles<'a> {
    job: &'a Job,
    /// The headings of the list's columns of angles, in its order.
    headings: Vec<&'a str>,
}

impl<'a> Angles<'a> {
    pub(super) fn of(job: &'a Job) -> Self {
        let on_bars = job.items.iter().zip(&job.on_bars).filter(|&(_, &is_on_bars)| is_on_bars);
        let mut parts = Vec::from_iter(on_bars.map(|(part, _)| part));
        // A part has only its filled cells, so the fullest one tells the order of the columns best.
        parts.sort_by_key(|part| Reverse(part.details.len()));
        let headings = detail_headings(parts).filter(|heading| names_an_angle(heading));
        Self { job, headings: headings.collect() }
    }

    /// An item's cell under each of the headings, as in "45°".
    fn cells(&self, item: usize) -> Vec<Option<String>> {
        let cell = |heading: &&str| {
            let text = detail(&self.job.items[item], heading);
            let is_bare = text.ends_with(|last: char| last.is_ascii_digit());
            let sign = if is_bare { "°" } else { "" };
            (!text.is_empty()).then(|| shortened(&text, ANGLE_CHARACTERS) + sign)
        };
        self.headings.iter().filter(|_| self.job.on_bars[item]).map(cell).collect()
    }

    /// The angles at an item's start and at its end. Only a list with two columns says which end an angle is at,
    /// so those of any other list stand at the cut that frees the part.
    pub(super) fn at_ends(&self, item: usize) -> [Option<String>; 2] {
        <[_; 2]>::try_from(self.cells(item)).unwrap_or_else(|cells| {
            let angles = Vec::from_iter(cells.into_iter().flatten());
            [None, (!angles.is_empty()).then(|| angles.join(" and "))]
        })
    }

    /// "45° at both ends", if the item has any angle.
    pub(super) fn text(&self, item: usize) -> Option<String> {
        Some(match self.at_ends(item) {
            [None, None] => return None,
            [None, Some(angles)] if self.headings.len() != 2 => format!("cut at {angles}"),
            [Some(start), Some(end)] if start == end => format!("{start} at both ends"),
            [Some(start), Some(end)] => format!("{start} at the start, {end} at the end"),
            [Some(start), None] => format!("{start} at the start"),
            [None, Some(end)] => format!("{end} at the end"),
        })
    }
}
