//! The one model type behind the writers and the evaluator. It maximises.

use std::fmt;
use std::ops::Range;

use twocut_problem::FastMap;

/// Optional parts of a model. None changes its optimum.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extras {
    /// The optional inequalities.
    pub symmetry: bool,
    /// In LM2, no more shelves of a type than fit the sheet.
    pub cap_shelves: bool,
}

/// What a writer needs besides the model.
pub(crate) struct Captions<'a> {
    /// Single lines of printable ASCII.
    pub comments: &'a [String],
    /// Prints an objective coefficient's magnitude in the user's units.
    pub value: &'a dyn Fn(u64) -> String,
    /// Whether to minimise the negated value, for readers that cannot maximise.
    pub negate: bool,
}

/// A stem and up to four indices, printed as `x_2_7`. Indices count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name {
    stem: &'static str,
    indices: [u32; 4],
}

impl Name {
    pub fn new<const N: usize>(stem: &'static str, indices: [u32; N]) -> Self {
        Self {
            stem,
            indices: std::array::from_fn(|position| indices.get(position).copied().unwrap_or(0)),
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.stem)?;
        let mut indices = self.indices.iter().take_while(|&&index| index > 0);
        indices.try_for_each(|index| write!(formatter, "_{index}"))
    }
}

/// Every variable is at least 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Domain {
    Binary,
    /// With its upper bound.
    Integer(i64),
    Continuous,
}

/// One variable, or in the nonlinear models the product of two.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Product(pub Name, pub Option<Name>);

impl From<Name> for Product {
    fn from(name: Name) -> Self {
        Self(name, None)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub coefficient: i64,
    pub variable: u32,
    /// The second factor, or [`Term::LINEAR`].
    pub times: u32,
}

impl Term {
    pub const LINEAR: u32 = u32::MAX;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sense {
    AtMost,
    AtLeast,
    Equal,
}

impl Sense {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::AtMost => "<=",
            Self::AtLeast => ">=",
            Self::Equal => "=",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub name: Name,
    pub sense: Sense,
    pub right_side: i64,
    terms: Range<usize>,
}

/// A model's exact number of variables, and upper limits on the rest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Size {
    pub variables: u128,
    pub rows: u128,
    pub terms: u128,
}

impl Size {
    /// To build the model and write it.
    pub fn bytes(self) -> u128 {
        let parts = [(self.variables, 200), (self.rows, 64), (self.terms, 32)];
        parts
            .iter()
            .fold(0, |sum: u128, &(count, each)| sum.saturating_add(count.saturating_mul(each)))
    }
}

#[derive(Debug)]
pub(crate) struct Model {
    pub name: &'static str,
    variables: Vec<(Name, Domain)>,
    numbers: FastMap<Name, u32>,
    objective: Vec<Term>,
    rows: Vec<Row>,
    terms: Vec<Term>,
}

impl Model {
    pub(super) fn new(name: &'static str, size: Size) -> Self {
        let count = size.variables as usize;
        Self {
            name,
            variables: Vec::with_capacity(count),
            numbers: FastMap::with_capacity_and_hasher(count, Default::default()),
            objective: Vec::new(),
            rows: Vec::with_capacity(size.rows as usize),
            terms: Vec::with_capacity(size.terms as usize),
        }
    }

    /// Declares a variable that adds `value` to the objective.
    pub(super) fn add_variable(&mut self, name: Name, domain: Domain, value: i64) {
        let variable = self.variables.len() as u32;
        self.variables.push((name, domain));
        self.numbers.insert(name, variable);
        if value != 0 {
            self.objective.push(Term { coefficient: value, variable, times: Term::LINEAR });
        }
    }

    pub(super) fn add_to_objective(&mut self, value: i64, product: Product) {
        self.objective.push(self.term(value, product));
    }

    /// Adds a row over declared variables, each at most once. A row without terms is left out.
    pub(super) fn add_row<P: Into<Product>>(
        &mut self,
        name: Name,
        terms: impl IntoIterator<Item = (i64, P)>,
        sense: Sense,
        right_side: i64,
    ) {
        let start = self.terms.len();
        for (coefficient, product) in terms.into_iter().filter(|term| term.0 != 0) {
            self.terms.push(self.term(coefficient, product.into()));
        }
        if self.terms.len() > start {
            self.rows.push(Row { name, sense, right_side, terms: start..self.terms.len() });
        }
    }

    /// Adds `greater >= lesser`.
    pub(super) fn add_order(&mut self, name: Name, greater: Name, lesser: Name) {
        self.add_row(name, [(1, greater), (-1, lesser)], Sense::AtLeast, 0);
    }

    fn term(&self, coefficient: i64, Product(first, second): Product) -> Term {
        let times = second.map_or(Term::LINEAR, |name| self.numbers[&name]);
        Term { coefficient, variable: self.numbers[&first], times }
    }

    pub(super) fn number(&self, name: Name) -> Option<usize> {
        self.numbers.get(&name).map(|&number| number as usize)
    }

    pub fn variables(&self) -> &[(Name, Domain)] {
        &self.variables
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn objective(&self) -> &[Term] {
        &self.objective
    }

    pub fn terms(&self, row: &Row) -> &[Term] {
        &self.terms[row.terms.clone()]
    }

    pub fn term_count(&self) -> usize {
        self.terms.len()
    }
}
