//! Checks each sheet of a table of coordinates on the job's stock, and says what is wrong.

use twocut_problem::{
    Batch, Cutting, FirstCut, Forbidden, Form, Located, MAX_STAGES, Matches, Misplacement,
    PatternType, Rules, Sheet, check_coordinates,
};

use crate::identify::ItemsBySize;
use crate::read::piece_table::ListedSheet;
use crate::text::shortened;
use crate::{Job, Refusal, Setting, counted, refusal};

/// A message names at most this many lines.
const MOST_LINES: usize = 8;

/// The cuts of a table's sheets.
#[derive(Default)]
pub(crate) struct Cuts {
    pub batches: Vec<Batch>,
    /// What each batch takes of its stock.
    pub sheets: Vec<Sheet>,
}

/// A size of stock that a listed sheet can be cut from, and its cuts on that size.
struct Fit {
    size: usize,
    cutting: Cutting,
}

impl ListedSheet {
    /// Puts the sheet's label in front, if it has one.
    pub(crate) fn place(&self, refusal: Refusal) -> Refusal {
        let label = shortened(&self.label, 60);
        if label.is_empty() { refusal } else { refusal.at(format!("sheet {label}")) }
    }
}

impl Job {
    /// Finds the cuts of all sheets. It sets the `stages` that they need, also where the rules allow fewer.
    pub(crate) fn find_cuts(
        &self,
        sheets: &[ListedSheet],
        stages: &mut Option<usize>,
    ) -> Result<Cuts, Refusal> {
        let items = self.order.items();
        let matches = Matches::new(items, &self.options.rules);
        let located = ItemsBySize::new(self).identify(sheets, matches.as_ref())?;
        let mut most_stages = Some(0);
        let mut all = Vec::new();
        for (sheet, pieces) in sheets.iter().zip(&located) {
            let sizes = self.sizes_for(sheet, pieces).map_err(|refusal| sheet.place(refusal))?;
            let mut fits = Vec::new();
            let mut fault = None;
            for size in sizes {
                let stock = &self.order.sheets()[size];
                match check_coordinates(stock, items, matches.as_ref(), &self.rules(size), pieces) {
                    Ok(cutting) => fits.push(Fit { size, cutting }),
                    // Keep the most telling fault. That the pieces overhang a small sheet tells least.
                    Err(other) if matches!(fault, None | Some(Misplacement::Outside { .. })) => {
                        fault = Some(other)
                    }
                    Err(_) => {}
                }
            }
            let needed = match (fits.first(), &fault) {
                (Some(fit), _) => Some(fit.cutting.stages),
                (None, Some(Misplacement::Forbidden { stages, .. })) => Some(*stages),
                (None, _) => None,
            };
            most_stages = most_stages.zip(needed).map(|(most, needed)| most.max(needed));
            all.push(match fault.filter(|_| fits.is_empty()) {
                Some(fault) => Err(sheet.place(self.explain_misplacement(fault))),
                None => Ok(fits),
            });
        }
        *stages = most_stages;
        Ok(self.on_stock(sheets, all.into_iter().collect::<Result<_, _>>()?))
    }

    /// The sizes of stock that a sheet may be, from the cheapest. There is at least one.
    fn sizes_for(&self, sheet: &ListedSheet, pieces: &[Located]) -> Result<Vec<usize>, Refusal> {
        let stock = self.order.sheets();
        let item = pieces.first().map(|located| &self.order.items()[located.piece.item()]);
        let serves = |&size: &usize| item.is_none_or(|item| stock[size].serves(item.material()));
        let mut sizes = Vec::from_iter((0..stock.len()).filter(serves));
        sizes.sort_by_key(|&size| stock[size].cost());
        if sizes.is_empty() {
            return Err(refusal!("there is no stock of its material"));
        }
        let Some([length, width]) = sheet.sides.filter(|_| sizes.len() > 1) else {
            return Ok(sizes);
        };
        sizes.retain(|&size| {
            let form = stock[size].form();
            let is_listed = |(along, across): (u64, u64)| {
                (form == Form::Roll || self.sizes.nearly_steps(length) == Some(along))
                    && (form == Form::Bar || self.sizes.nearly_steps(width) == Some(across))
            };
            let whole = stock[size].sheet();
            // PackingSolver may give a sheet without its trims.
            is_listed((whole.length(), whole.width())) || is_listed(self.rules(size).inside(whole))
        });
        if sizes.is_empty() {
            return Err(refusal!("there is no stock of {length} x {width} for it"));
        }
        Ok(sizes)
    }

    /// Gives each sheet the cheapest of its sizes that has stock left. The sheets with the fewest sizes choose first.
    fn on_stock(&self, sheets: &[ListedSheet], mut fits: Vec<Vec<Fit>>) -> Cuts {
        let stock = self.order.sheets();
        let mut left = Vec::from_iter(stock.iter().map(|stock| stock.count().unwrap_or(u64::MAX)));
        let mut by_choice = Vec::from_iter(fits.iter_mut().zip(sheets));
        by_choice.sort_by_key(|(fits, _)| fits.len());
        for (fits, sheet) in by_choice {
            let first = fits.iter().position(|fit| left[fit.size] >= sheet.copies).unwrap_or(0);
            fits.swap(0, first);
            left[fits[0].size] = left[fits[0].size].saturating_sub(sheet.copies);
        }
        let mut cuts = Cuts::default();
        for (mut fits, sheet) in fits.into_iter().zip(sheets) {
            let Fit { size, cutting } = fits.swap_remove(0);
            cuts.batches.push(Batch::new(size, cutting.pattern, sheet.copies));
            cuts.sheets.push(cutting.sheet);
        }
        cuts
    }

    fn explain_misplacement(&self, fault: Misplacement) -> Refusal {
        let Rules { kerf, pattern_type, first_cut, .. } = self.options.rules;
        match fault {
            Misplacement::Outside { line } => {
                let margins = if self.has_margins() { "'s margins" } else { "" };
                refusal!("the piece of line {line} does not lie within the sheet{margins}")
            }
            Misplacement::OnDefect { line, defect } => {
                refusal!("the piece of line {line} overlaps defect {defect}")
            }
            Misplacement::TooClose { lines: [one, other], is_overlap: true } => {
                refusal!("the pieces of lines {one} and {other} overlap")
            }
            Misplacement::TooClose { lines: [one, other], .. } => {
                let kerf = self.size(kerf);
                refusal!(
                    "the pieces of lines {one} and {other} are less than the kerf of {kerf} apart"
                )
            }
            Misplacement::TooDeep => refusal!("the pieces need more than {MAX_STAGES} stages"),
            Misplacement::Interlocked { lines } => {
                let shown =
                    Vec::from_iter(lines.iter().take(MOST_LINES).map(u64::to_string)).join(", ");
                let more = if lines.len() > MOST_LINES { " and more" } else { "" };
                refusal!(
                    "no guillotine cuts exist: nothing parts the pieces of lines {shown}{more}"
                )
            }
            Misplacement::Forbidden { by: Forbidden::Rule(violation), .. } => {
                self.explain_pattern(&violation, None)
            }
            Misplacement::Forbidden { by: Forbidden::SawLimits, .. } => refusal!(
                "no cuts of a {pattern_type} pattern were found that keep to the saw limits"
            )
            .advise("those are {min_strip}, {max_strip} and {}", Setting::MinWaste),
            Misplacement::Forbidden { by: Forbidden::PatternType, stages } => {
                let wider = match stages {
                    ..=2 => PatternType::TwoStage,
                    3 => PatternType::ThreeStage,
                    _ => PatternType::Guillotine,
                };
                let stages = counted(stages as u64, "stage");
                let refusal =
                    refusal!("the pieces need {stages}, and are no {pattern_type} pattern");
                let advice = match first_cut {
                    FirstCut::Best => "{=} allows them",
                    FirstCut::Length | FirstCut::Width => {
                        "{=} allows them, and so may another {first_cut}"
                    }
                };
                refusal.advise(advice, Setting::PatternType).offer([wider])
            }
        }
    }
}
