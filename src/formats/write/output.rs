//! The outputs of a report: their names, their limits, and which writer makes each.

use super::choices::Labels;
use super::content::{Content, collected};
use super::report::Report;
use super::{dxf, html, leftover, pieces_csv, svg};
use crate::{Refusal, refusal};

/// A printout with so many labels has about 3,600 pages of them.
const MAX_LABELS: u128 = 50_000;
/// A spreadsheet can open about so many rows.
const MAX_CSV_PIECES: u128 = 1_000_000;

/// A file that a report can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Output {
    Svg,
    Html(Labels),
    Csv,
    Dxf,
    Leftover,
}

impl Output {
    /// Refuses too many pieces for an output that has each of them. The others have each pattern only once.
    pub fn refuse_too_many(self, pieces: u128) -> Result<(), Refusal> {
        let (most, name) = match self {
            Self::Html(Labels::Piece) => (MAX_LABELS, "a printout with a label for each"),
            Self::Csv => (MAX_CSV_PIECES, "the list"),
            Self::Dxf => (dxf::MAX_PIECES, "a DXF file"),
            Self::Svg | Self::Html(_) | Self::Leftover => return Ok(()),
        };
        if pieces > most {
            return Err(refusal!("there are {pieces} pieces, and {name} takes at most {most}"));
        }
        Ok(())
    }
}

impl Report<'_> {
    /// A cutting diagram of every pattern.
    ///
    /// # Errors
    /// There are over 50,000 pieces to draw.
    pub fn svg(&self) -> Result<String, Refusal> {
        self.content(Output::Svg).map(collected)
    }

    /// One self-contained page to print: what to buy, each pattern with its cuts, and the
    /// [labels](Self::with_labels).
    ///
    /// # Errors
    /// There are over 50,000 pieces to draw, or to label one by one.
    pub fn html(&self) -> Result<String, Refusal> {
        self.content(Output::Html(self.labels)).map(collected)
    }

    /// Every piece with its sheet, position and size.
    ///
    /// # Errors
    /// There are over a million pieces.
    pub fn csv(&self) -> Result<String, Refusal> {
        self.content(Output::Csv).map(collected)
    }

    /// Every sheet, side by side, for CAD and CNC programs.
    ///
    /// # Errors
    /// There are over 200,000 pieces.
    pub fn dxf(&self) -> Result<String, Refusal> {
        self.content(Output::Dxf).map(collected)
    }

    /// The stock that is not used and every usable offcut, as a table of sheets for the next job.
    /// [`with_min_offcut`](Self::with_min_offcut) says which are usable.
    ///
    /// # Errors
    /// The table would have more sizes than an order can.
    pub fn leftover(&self) -> Result<String, Refusal> {
        self.content(Output::Leftover).map(collected)
    }

    /// An output by its name, as the bindings ask for it. "html:part" is the printout with such labels.
    #[doc(hidden)]
    pub fn written_as(&self, form: &str) -> Result<String, Refusal> {
        if let Some(labels) = form.strip_prefix("html:") {
            return self.content(Output::Html(labels.parse()?)).map(collected);
        }
        match form {
            "text" => Ok(self.text()),
            "json" => Ok(self.json()),
            "svg" => self.svg(),
            "html" => self.html(),
            "csv" => self.csv(),
            "dxf" => self.dxf(),
            "leftover" => self.leftover(),
            _ => Err(refusal!(
                "the forms of a result are text, json, svg, html, csv, dxf and leftover"
            )),
        }
    }

    #[doc(hidden)]
    pub fn content(&self, output: Output) -> Result<Content<'_>, Refusal> {
        output.refuse_too_many(self.pieces().into_values().fold(0, u128::saturating_add))?;
        let text = match output {
            Output::Csv => return Ok(Box::new(|out| pieces_csv::write(self, out))),
            Output::Dxf => return dxf::drawing(self),
            Output::Svg => svg::file(self, 0..self.batches.len())?,
            Output::Html(labels) => html::printout(self, labels)?,
            Output::Leftover => leftover::table(self)?,
        };
        Ok(Box::new(move |out| out.write_all(text.as_bytes())))
    }
}
