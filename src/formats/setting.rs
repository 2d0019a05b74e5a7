//! The one table of settings, and the name and description of each.
//!
//! The command line's flags and help, the `settings` of instances and results, and the names that the bindings accept
//! are built from the table. `tests/formats/settings.rs` holds the types of Python and TypeScript, and the manual,
//! against it.

/// Calls a macro with the table, whose rows have the form `Variant "name" takes => field: type = parser;`.
///
/// A row without a type stores its value in the field of an earlier row. The types and the parsers are in `settings.rs`.
macro_rules! with_the_table {
    ($make:ident) => {
        $make! {
            Rule {
                /// Which patterns the saw can cut: two-stage (the default), three-stage, t-shape, guillotine (any number of
                /// stages), or N-group as in 1-group.
                PatternType "pattern_type" One("TYPE") => pattern_type: Option<PatternType> = pattern_type;
                /// The direction of the strips: length, width or best. The default is best, and for export length.
                FirstCut "first_cut" One("WAY") => first_cut: Option<FirstCut> = one_of(FIRST_CUTS);
                /// Whether pieces may be narrower than their strip, or shorter than their stack, and be trimmed: non-exact (the
                /// default) or exact.
                CutType "cut_type" One("TYPE") => cut_type: Option<CutType> = one_of(CUT_TYPES);
                /// Let items turn by 90 degrees, unless their own entry forbids it.
                Rotate "rotate" Switch => rotate: Option<bool> = switch;
                /// The blade's thickness, lost between neighbours only, as in 3.2 or 1/8.
                Kerf "kerf" One("K") => kerf: Option<Measure> = size;
                /// Lost on each of the four edges, its own cut included; or one an edge: both ends of the length, then both ends
                /// of the width.
                Margin "margin" One("M|A,B,C,D") => margins: Option<[Measure; 4]> = margins;
                /// The least width of a strip that holds pieces.
                MinStrip "min_strip" One("S") => min_strip: Option<Measure> = size;
                /// The greatest width of such a strip.
                MaxStrip "max_strip" One("S") => max_strip: Option<Measure> = size;
                /// Waste that a cut frees is at least so wide, or nothing.
                MinWaste "min_waste" One("S") => min_waste: Option<Measure> = size;
                /// The unit of the results and of sizes without one: mm, cm, dm, m, in or ft.
                Unit "unit" One("UNIT") => unit: Option<Unit> = unit;
                /// For a whole order: plan the items that fit a sheet, and name the rest.
                SkipOversize "skip_oversize" Switch => skip_oversize: bool = switch;
                /// The list has finished sizes, so cut each part smaller by its edge banding.
                DeductEdges "deduct_edges" Switch => deduct_edges: bool = switch;
                /// The thickness of a band whose cell names none.
                EdgeThickness "edge_thickness" One("T") => edge_thickness: Option<Measure> = size;
                /// For a whole order, among the cheapest plans: the largest offcut (the default), the fewest cuts and trimmed
                /// parts, or for speed the first that is found.
                Prefer "prefer" One("offcut|cuts|speed") => preference: Option<Preference> = one_of(PREFERENCES);
                /// For a whole order: the saw cuts up to so many equal sheets at once, in one cycle.
                Book "book" One("N") => book: Option<usize> = count_from_one;
                /// What one such cycle costs. The default is a quarter of the material's dearest sheet.
                CycleCost "cycle_cost" One("C") => cycle_cost: Option<Ratio> = cost;
                /// The job's name, on the printout and the labels.
                Title "title" One("TEXT") => title: Option<String> = any_text;
                /// Plan without those of a file's rules that twocut cannot honour.
                IgnoreRules "ignore_rules" Switch => ignore_rules: bool = switch;
            }
            Selection {
                /// The sheet, in place of the file's, as in 2440x1220, 96x48in or 2.8x2.07m. An order may have several.
                Sheet "sheet" Several("LxW") => sheets: Vec<Entry> = sheet;
                /// A length of bar, in place of a sheet. An order may have several.
                Bar "bar" Several("LENGTH") => sheets = bar;
                /// For a whole order: the width of a roll, whose length is to be least. There may be several.
                Roll "roll" Several("WIDTH") => sheets = roll;
                /// For one sheet: a rectangle that no piece may overlap, from the untrimmed corner. There may be several.
                Defect "defect" Several("X,Y,LxW") => defects: Vec<[Measure; 4]> = defect;
                /// Cut through the defects that the files list.
                IgnoreDefects "ignore_defects" Switch => ignore_defects: bool = switch;
                /// Replace every item's demand.
                Demand "demand" One("N|unlimited") => demand: Option<Option<u64>> = demand;
                /// Use only the rows of this material.
                Material "material" One("NAME") => material: Option<String> = any_text;
                /// Use only the rows of this thickness.
                Thickness "thickness" One("T") => thickness: Option<String> = any_text;
            }
            Reading {
                /// The columns in order (name,length,width,demand; - skips one) or by header (length=Long,demand=Pcs). Size is
                /// one column for both sides, label only goes on the labels, material may come several times, and ROLE=- gives
                /// no column that role.
                Columns "columns" One("LIST") => columns: Option<Columns> = str::parse;
                /// The same for the table of stock.
                StockColumns "stock_columns" One("LIST") => stock_columns: Option<Columns> = str::parse;
                /// What becomes of a workbook's hidden and filtered rows: include or skip.
                HiddenRows "hidden_rows" One("include|skip") => skips_hidden_rows: bool = one_of(HIDDEN_ROWS);
                /// The decimal mark, for a file in which 1,200 or 1.200 could mean two things: point or comma.
                Decimal "decimal" One("MARK") => decimal: Option<DecimalMark> = one_of(DECIMAL_MARKS);
                /// The worksheet of a workbook.
                Worksheet "worksheet" One("NAME") => worksheet: Option<String> = any_text;
                /// The encoding of text that is not UTF-8, as in windows-1250.
                Encoding "encoding" One("NAME") => encoding: Option<&'static Encoding> = encoding;
                /// Which instance to read from a file of several, counted from 1.
                Instance "instance" One("N") => instance: Option<usize> = count_from_one;
            }
        }
    };
}
pub(crate) use with_the_table;

/// What a setting acts on, and so where it is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// How the parts may be cut. Instances and results carry these as their `settings`.
    Rule,
    /// Which parts are cut from which stock. A result carries these as its `selection`.
    Selection,
    /// How a file is understood. An instance in JSON needs none of these.
    Reading,
}

/// How a setting is given. The text stands for its value in the help.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    /// `true` or `false`.
    Switch,
    /// One value, which replaces an earlier one.
    One(&'static str),
    /// Any number of values.
    Several(&'static str),
}

/// A setting's row of the table.
#[derive(Clone, Copy, Debug)]
pub struct Description {
    pub name: &'static str,
    pub scope: Scope,
    pub takes: Takes,
    pub help: &'static str,
}

/// Makes [`Setting`] from the table.
macro_rules! setting {
    ($($scope:ident {$(
        $(#[doc = $help:literal])+
        $variant:ident $name:literal $takes:expr => $field:ident $(: $type:ty)? = $parse:expr;
    )+})+) => {
        /// One thing that can be set. Its text is that of the command line's option, and for a switch `true` or `false`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Setting {$($(
            $(#[doc = $help])+
            $variant,
        )+)+}

        impl Setting {
            #[doc(hidden)]
            pub const ALL: &[Self] = &[$($(Self::$variant,)+)+];

            #[doc(hidden)]
            pub fn description(self) -> Description {
                use Takes::{One, Several, Switch};
                match self {$($(
                    Self::$variant => {
                        Description { name: $name, scope: Scope::$scope, takes: $takes, help: concat!($($help),+) }
                    }
                )+)+}
            }
        }
    };
}
with_the_table!(setting);

impl Setting {
    /// Its name in snake case.
    pub fn name(self) -> &'static str {
        self.description().name
    }

    /// The setting with this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|setting| setting.name() == name)
    }

    pub(crate) fn is_a_rule(self) -> bool {
        self.description().scope == Scope::Rule
    }
}
