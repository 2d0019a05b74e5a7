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

impl Domain {
    /// The upper bound, if there is one.
    pub fn most(self) -> Option<i64> {
        match self {
            Self::Binary => Some(1),
            Self::Integer(most) => Some(most),
            Self::Continuous => None,
        }
    }
}

/// One variable, or in the nonlinear models the product of two.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Product {
    pub variable: Name,
    pub times: Option<Name>,
}

impl From<Name> for Product {
    fn from(variable: Name) -> Self {
        Self { variable, times: None }
    }
}

/// A product with its coefficient. Variables are given by their positions in the model.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub coefficient: i64,
    pub variable: u32,
    /// The second factor, or [`Term::LINEAR`].
    pub times: u32,
}

impl Term {
    /// This stands for no second factor. An `Option` would make every term half as large again.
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
    /// The memory that it takes to build the model and write it.
    pub fn bytes(self) -> u128 {
        let variables = self.variables.saturating_mul(200);
        let rows = self.rows.saturating_mul(64);
        variables.saturating_add(rows).saturating_add(self.terms.saturating_mul(32))
    }
}

#[derive(Debug)]
pub(crate) struct Variable {
    pub name: Name,
    pub domain: Domain,
}

#[derive(Debug)]
pub(crate) struct Model {
    pub name: &'static str,
    variables: Vec<Variable>,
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
        self.numbers.insert(name, self.variables.len() as u32);
        self.variables.push(Variable { name, domain });
        if value != 0 {
            self.add_to_objective(value, name.into());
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
        for (coefficient, product) in terms.into_iter().filter(|&(coefficient, _)| coefficient != 0)
        {
            self.terms.push(self.term(coefficient, product.into()));
        }
        if self.terms.len() > start {
            self.rows.push(Row { name, sense, right_side, terms: start..self.terms.len() });
        }
    }

    /// Adds a row that keeps a sum at or below `most`.
    pub(super) fn add_limit<P: Into<Product>>(
        &mut self,
        name: Name,
        terms: impl IntoIterator<Item = (i64, P)>,
        most: i64,
    ) {
        self.add_row(name, terms, Sense::AtMost, most);
    }

    /// Adds `greater >= lesser`.
    pub(super) fn add_order(&mut self, name: Name, greater: Name, lesser: Name) {
        self.add_row(name, [(1, greater), (-1, lesser)], Sense::AtLeast, 0);
    }

    fn term(&self, coefficient: i64, Product { variable, times }: Product) -> Term {
        let times = times.map_or(Term::LINEAR, |name| self.numbers[&name]);
        Term { coefficient, variable: self.numbers[&variable], times }
    }

    pub(super) fn number(&self, name: Name) -> Option<usize> {
        self.numbers.get(&name).map(|&number| number as usize)
    }

    pub fn variables(&self) -> &[Variable] {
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
