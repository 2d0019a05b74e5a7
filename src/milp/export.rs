//! A job's integer program as a file.

use std::io::{self, Write};

use super::lp_format::write_lp;
use super::model::{Captions, Model, Size};
use super::mps_format::write_mps;
use super::{Extras, Formulation, Types};
use crate::{Direction, FirstCut, PatternType};
use twocut_formats::write::direction_name;
use twocut_formats::{Job, Refusal, Setting, quoted, refusal};

/// This is said of an MPS file that maximises.
pub(crate) const OBJSENSE_ADVICE: &str = "CBC 2.10 ignores OBJSENSE and GLPK rejects it: export with --minimize, or run `cbc FILE -max -solve`";

/// In a comment, an item's name is cut short after so many characters.
const NAME_CHARACTERS: usize = 120;
/// These models are linear, so the file formats can hold them.
const MODELS: [Formulation; 6] = [
    Formulation::Lm1,
    Formulation::Lm2,
    Formulation::Model1,
    Formulation::Model2,
    Formulation::Model3,
    Formulation::OneGroup,
];

/// Which of the integer programs of Yanasse and Morabito to write, and how.
#[derive(Clone, Copy, Debug)]
pub struct Export {
    formulation: Formulation,
    extras: Extras,
    minimize: bool,
    is_mps: bool,
}

impl Export {
    /// The model `lm1`, `lm2`, `model1`, `model2`, `model3` or `one-group`, in the LP format.
    ///
    /// # Errors
    /// There is no such model.
    pub fn new(model: &str) -> Result<Self, Refusal> {
        let Some(formulation) = MODELS.into_iter().find(|known| known.name() == model) else {
            let names = MODELS.map(Formulation::name).join(", ");
            return Err(refusal!("there is no model {}; the models are {names}", quoted(model)));
        };
        Ok(Self { formulation, extras: Extras::default(), minimize: false, is_mps: false })
    }

    /// Writes free MPS instead.
    #[must_use]
    pub fn with_mps(self, is_mps: bool) -> Self {
        Self { is_mps, ..self }
    }

    /// Adds the model's optional inequalities.
    #[must_use]
    pub fn with_symmetry(self, symmetry: bool) -> Self {
        Self { extras: Extras { symmetry, ..self.extras }, ..self }
    }

    /// In `lm2`, gives a type no more shelves than fit the sheet.
    #[must_use]
    pub fn with_cap_shelves(self, cap_shelves: bool) -> Self {
        Self { extras: Extras { cap_shelves, ..self.extras }, ..self }
    }

    /// Minimises the negated value, for readers that do not take OBJSENSE.
    #[must_use]
    pub fn with_minimize(self, minimize: bool) -> Self {
        Self { minimize, ..self }
    }

    /// The file's text.
    ///
    /// # Errors
    /// The job allows both first cuts, the model has no form for its cut type, or it needs more than
    /// the job's memory limit.
    pub fn text(self, job: &Job) -> Result<String, Refusal> {
        let mut bytes = Vec::new();
        self.build(job)?.write(&mut bytes).map_err(|error| refusal!("{error}"))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }

    pub(crate) fn build(self, job: &Job) -> Result<Program<'_>, Refusal> {
        let name = self.formulation.name();
        let pattern_type = job.options.rules.pattern_type;
        let has_matches = job.order().items().iter().any(|item| item.match_word().is_some());
        let restriction = job.options.rules.restriction(job.instance().defects());
        if let Some(what) = restriction.or(has_matches.then_some("matched grain")) {
            return Err(refusal!("no model describes {what}"));
        }
        if job.instance().has_least_counts() && !job.ignores_rules() {
            return Err(refusal!("no model describes an item's least count").ignorable());
        }
        // Any model can be written for the default type.
        if !pattern_type.is_default()
            && !Formulation::all_for(pattern_type).contains(&self.formulation)
        {
            return Err(refusal!("{name} does not describe {pattern_type} patterns")
                .advise("export {=}", Setting::PatternType)
                .offer([PatternType::TwoStage]));
        }
        let direction = match job.options.rules.first_cut {
            FirstCut::Length => Direction::Length,
            FirstCut::Width => Direction::Width,
            FirstCut::Best => {
                return Err(refusal!("a model has one direction")
                    .advise("export {=}", Setting::FirstCut)
                    .offer(["length", "width"]));
            }
        };
        let types = Types::new(job.instance(), &job.options, direction);
        let limit = job.options.memory_limit;
        if self.formulation == Formulation::OneGroup && types.exact {
            return Err(refusal!("the one-group model has no exact form")
                .advise("give {=}", Setting::CutType)
                .offer(["non-exact"]));
        }
        let too_large = |size @ Size { variables, rows, terms }| {
            refusal!(
                "{name} is too large to write: it has {variables} variables and up to {rows} rows and {terms} nonzeros, \
                 which take about {} MB; the memory limit is {} MB",
                size.bytes() / 1_000_000,
                limit / 1_000_000
            )
        };
        let model = self.formulation.build(&types, self.extras, limit).map_err(too_large)?;
        Ok(Program { export: self, job, types, model })
    }
}

pub(crate) struct Program<'a> {
    export: Export,
    job: &'a Job,
    types: Types,
    pub model: Model,
}

impl Program<'_> {
    pub fn has_objsense(&self) -> bool {
        self.export.is_mps && !self.export.minimize
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let comments = self.comments();
        let captions = Captions {
            comments: &comments,
            value: &|steps| self.job.value(steps).to_string(),
            negate: self.export.minimize,
        };
        if self.export.is_mps {
            write_mps(&self.model, &captions, out)
        } else {
            write_lp(&self.model, &captions, out)
        }
    }

    /// What the model is, and which item each type is. Names go in as ASCII and nowhere else.
    fn comments(&self) -> Vec<String> {
        let model = self.model.name;
        let side = direction_name(self.types.direction);
        let cut_type = if self.types.exact { "exact" } else { "non-exact" };
        let step = self.job.size(1_u64);
        let mut comments = vec![
            format!(
                "twocut {model}: first cut along the {side}, {cut_type}. \
                 Rows are named for the equations of Yanasse and Morabito."
            ),
            format!("Sizes are in steps of {step}, inside the margin and with one kerf added."),
        ];
        comments.extend(self.has_objsense().then(|| OBJSENSE_ADVICE.to_owned()));
        for (number, entry) in self.types.numbered() {
            let mut comment = format!("type {number}: item {}", entry.item);
            if let Some(name) = self.job.instance().items()[entry.item].name() {
                let name = String::from_iter(name.escape_default().take(NAME_CHARACTERS));
                comment += &format!(" \"{name}\"");
            }
            comments.push(comment + if entry.rotated { ", turned" } else { "" });
        }
        comments
    }
}
