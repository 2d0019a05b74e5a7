//! One size of the stock that an order is cut from.

use super::{Defect, Form, MAX_SIDE, Sheet};

/// A size of sheet that can be bought or is in stock, offcuts included.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StockSheet {
    sheet: Sheet,
    cost: u64,
    count: Option<u64>,
    name: Option<String>,
    /// `None` for all.
    materials: Option<Vec<String>>,
    form: Form,
    margins: Option<[u64; 4]>,
    defects: Vec<Defect>,
}

impl StockSheet {
    /// Any number of such sheets, of any material, each costing its area.
    pub fn new(sheet: Sheet) -> Self {
        let cost = sheet.length().saturating_mul(sheet.width());
        Self {
            sheet,
            cost,
            count: None,
            name: None,
            materials: None,
            form: Form::Sheet,
            margins: None,
            defects: Vec::new(),
        }
    }

    /// Any number of bars, each costing its length. They and their items have a width of 1.
    pub fn bar(length: u64) -> Self {
        Self::new(Sheet::new(length, 1)).in_form(Form::Bar)
    }

    /// One roll, of which up to a length of [`MAX_SIDE`] is used. Its cost is for each unit of length, and
    /// by default its width.
    pub fn roll(width: u64) -> Self {
        Self::new(Sheet::new(MAX_SIDE, width)).with_cost(width).in_form(Form::Roll)
    }

    #[doc(hidden)]
    pub fn in_form(self, form: Form) -> Self {
        Self { form, ..self }
    }

    /// Gives it margins of its own, in place of [those of the options](super::Options::with_margins).
    #[must_use]
    pub fn with_margins(mut self, margins: [u64; 4]) -> Self {
        self.margins = Some(margins);
        self
    }

    /// Sets the rectangles that no piece may overlap, on each sheet of this size.
    #[must_use]
    pub fn with_defects(mut self, defects: impl IntoIterator<Item = Defect>) -> Self {
        self.defects = defects.into_iter().collect();
        self
    }

    /// Sets what one sheet costs.
    #[must_use]
    pub fn with_cost(mut self, cost: u64) -> Self {
        self.cost = cost;
        self
    }

    /// Sets how many there are.
    #[must_use]
    pub fn with_count(mut self, count: u64) -> Self {
        self.count = Some(count);
        self
    }

    /// Sets a name for reports.
    #[must_use]
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Keeps this size for the items of one material. Each further call adds another.
    #[must_use]
    pub fn with_material(mut self, material: impl Into<String>) -> Self {
        self.materials.get_or_insert_default().push(material.into());
        self
    }

    /// Keeps it for just these materials, which may be none; or with `None` for all.
    #[doc(hidden)]
    pub fn serving(self, materials: Option<Vec<String>>) -> Self {
        Self { materials, ..self }
    }

    /// Its size.
    pub fn sheet(&self) -> Sheet {
        self.sheet
    }

    /// Whether it is a sheet, a bar or a roll.
    pub fn form(&self) -> Form {
        self.form
    }

    /// Its own margins, if it has any.
    pub fn margins(&self) -> Option<[u64; 4]> {
        self.margins
    }

    /// Its defects.
    pub fn defects(&self) -> &[Defect] {
        &self.defects
    }

    /// What one costs.
    pub fn cost(&self) -> u64 {
        self.cost
    }

    /// How many there are, or `None` for no limit.
    pub fn count(&self) -> Option<u64> {
        self.count
    }

    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Whether items of this material may be cut from it.
    pub fn serves(&self, material: Option<&str>) -> bool {
        self.materials
            .as_ref()
            .is_none_or(|all| all.iter().any(|served| Some(served.as_str()) == material))
    }
}
