//! VAG1 and VAG2 of Vianna, Arenales and Gramani, and Model 1, which makes VAG2 linear.

use std::ops::Range;

use super::model::{Domain, Model, Name, Product, Sense, Size};
use super::{Extras, Formulation, Types};

/// Pieces of type `i` in layout `p` of width `k`.
pub(super) fn lambda(i: u32, k: u32, p: u32) -> Name {
    Name::new("lambda", [i, k, p])
}

/// Uses of layout `p` of width `k`.
pub(super) fn mu(k: u32, p: u32) -> Name {
    Name::new("mu", [k, p])
}

/// Pieces of type `i` in all.
pub(super) fn alpha(i: u32) -> Name {
    Name::new("alpha", [i])
}

/// Bit `s` of μ.
pub(super) fn beta(k: u32, p: u32, s: u32) -> Name {
    Name::new("beta", [k, p, s])
}

/// λ times bit `s` of μ.
pub(super) fn bit_product(i: u32, k: u32, p: u32, s: u32) -> Name {
    Name::new("f", [i, k, p, s])
}

/// One of the K distinct widths.
pub(super) struct Width {
    pub k: u32,
    pub width: i64,
    /// P_k: the most strips of this width, and so the most layouts.
    layouts: u32,
    /// s_k: the bits of that number.
    bits: u32,
    /// I_k: the types that such a strip may hold.
    types: Range<u32>,
}

pub(super) fn widths(types: &Types) -> Vec<Width> {
    let groups = types.list.chunk_by(|one, next| one.width == next.width).zip(1..);
    let widths = groups.map(|(group, k)| {
        let width = group[0].width;
        let layouts = (types.width / width) as u32;
        Width { k, width, layouts, bits: layouts.ilog2() + 1, types: types.fitting(width) }
    });
    widths.collect()
}

/// Every `(width, p)`.
fn layouts(widths: &[Width]) -> impl Iterator<Item = (&Width, u32)> {
    widths.iter().flat_map(|width| (1..=width.layouts).map(move |p| (width, p)))
}

/// Those that may hold type `i`.
fn layouts_with(widths: &[Width], i: u32) -> impl Iterator<Item = (&Width, u32)> {
    let holding = widths.iter().filter(move |width| width.types.contains(&i));
    holding.flat_map(|width| layouts(std::slice::from_ref(width)))
}

pub(super) fn size(types: &Types, formulation: Formulation) -> Size {
    let m = types.list.len() as u128;
    let widths = widths(types);
    let over_layouts = |each: fn(&Width) -> u128| -> u128 {
        widths.iter().map(|width| u128::from(width.layouts) * each(width)).sum()
    };
    let layouts = over_layouts(|_| 1);
    let lambdas = over_layouts(|width| width.types.len() as u128);
    let betas = over_layouts(|width| width.bits.into());
    let products = over_layouts(|width| width.types.len() as u128 * u128::from(width.bits));
    let rows = 2 * layouts + 2 * m + 1;
    let terms = 3 * lambdas + betas + 2 * m;
    match formulation {
        Formulation::Vag1 => Size { variables: lambdas + layouts, rows, terms },
        Formulation::Vag2 => Size { variables: lambdas + layouts + m, rows, terms },
        _ => {
            let variables = lambdas + betas + products + m;
            Size { variables, rows: rows + 3 * products, terms: terms + 8 * products }
        }
    }
}

/// Declares λ, and adds the rows that keep each layout within the length.
fn add_layouts(model: &mut Model, types: &Types, widths: &[Width], equation: &'static str) {
    for (width, p) in layouts(widths) {
        for i in width.types.clone() {
            let most = types.length / types.get(i).length;
            model.add_variable(lambda(i, width.k, p), Domain::Integer(most), 0);
        }
        let lengths = width.types.clone().map(|i| (types.get(i).length, lambda(i, width.k, p)));
        model.add_limit(Name::new(equation, [width.k, p]), lengths, types.length);
    }
}

/// Declares α with the objective, and adds the rows that define and limit it.
fn add_totals<I: Iterator<Item = (i64, Product)>>(
    model: &mut Model,
    types: &Types,
    [definition, limit]: [&'static str; 2],
    pieces: impl Fn(u32) -> I,
) {
    for (i, entry) in types.numbered() {
        model.add_variable(alpha(i), Domain::Integer(entry.demand), entry.value);
        let terms = pieces(i).chain([(-1, alpha(i).into())]);
        model.add_row(Name::new(definition, [i]), terms, Sense::Equal, 0);
    }
    types.limit_demands(model, limit, types.by_item(), |i| [alpha(i)]);
}

/// VAG1, (1)-(4), or with `named_totals` VAG2, (6)-(10).
pub(super) fn nonlinear(model: &mut Model, types: &Types, named_totals: bool) {
    let widths = widths(types);
    let (length_row, width_row) = if named_totals { ("eq7", "eq8") } else { ("eq2", "eq3") };
    add_layouts(model, types, &widths, length_row);
    for (width, p) in layouts(&widths) {
        model.add_variable(mu(width.k, p), Domain::Integer(width.layouts.into()), 0);
    }
    let stack = layouts(&widths).map(|(width, p)| (width.width, mu(width.k, p)));
    model.add_limit(Name::new(width_row, []), stack, types.width);
    let pieces = |i| {
        layouts_with(&widths, i).map(move |(&Width { k, .. }, p)| Product {
            variable: lambda(i, k, p),
            times: Some(mu(k, p)),
        })
    };
    if named_totals {
        add_totals(model, types, ["eq9", "eq10"], |i| pieces(i).map(|product| (1, product)));
    } else {
        for (i, entry) in types.numbered() {
            pieces(i).for_each(|product| model.add_to_objective(entry.value, product));
        }
        types.limit_demands(model, "eq4", types.by_item(), pieces);
    }
}

/// (28)-(35), and (37).
pub(super) fn model1(model: &mut Model, types: &Types, extras: Extras) {
    let widths = widths(types);
    let big_m = i64::from(types.positions());
    add_layouts(model, types, &widths, "eq29");
    for (width, p) in layouts(&widths) {
        let k = width.k;
        for s in 1..=width.bits {
            let bit = beta(k, p, s);
            model.add_variable(bit, Domain::Binary, 0);
            for i in width.types.clone() {
                let product = bit_product(i, k, p, s);
                let pieces = lambda(i, k, p);
                let name = |equation| Name::new(equation, [i, k, p, s]);
                model.add_variable(product, Domain::Continuous, 0);
                model.add_limit(name("eq32"), [(1, product), (-1, pieces)], 0);
                let shortfall = [(1, product), (-1, pieces), (-big_m, bit)];
                model.add_row(name("eq33"), shortfall, Sense::AtLeast, -big_m);
                model.add_limit(name("eq34"), [(1, product), (-big_m, bit)], 0);
            }
        }
        if extras.symmetry && p < width.layouts {
            let values = width.types.clone().flat_map(|i| {
                [(types.get(i).value, lambda(i, k, p)), (-types.get(i).value, lambda(i, k, p + 1))]
            });
            model.add_row(Name::new("eq37", [k, p]), values, Sense::AtLeast, 0);
        }
    }
    let stack = layouts(&widths).flat_map(|(&Width { k, width, bits, .. }, p)| {
        (1..=bits).map(move |s| (width << (s - 1), beta(k, p, s)))
    });
    model.add_limit(Name::new("eq30", []), stack, types.width);
    add_totals(model, types, ["eq31", "eq35"], |i| {
        layouts_with(&widths, i).flat_map(move |(&Width { k, bits, .. }, p)| {
            (1..=bits).map(move |s| (1 << (s - 1), bit_product(i, k, p, s).into()))
        })
    });
}
