//! Each model accepts the solver's patterns, and rejects patterns and assignments that are wrong.

use proptest::prelude::*;

use super::model::Name;
use super::*;
use crate::{Direction, Instance, Item, Options, Pieces, Sheet, Strip, solve};
use support::cases::small_case;
use support::seeded;

/// The models are tested with their optional inequalities.
const ALL: Extras = Extras { symmetry: true, cap_shelves: false };

/// The paper's small example.
fn example() -> Types {
    let items = [(33, 14, 8), (20, 38, 4), (15, 43, 4), (40, 43, 3), (31, 44, 3)];
    let items = items.map(|(length, width, demand)| Item::new(length, width).with_demand(demand));
    Types::new(
        &Instance::new(Sheet::new(100, 100), items).unwrap(),
        &Options::new(),
        Direction::Length,
    )
}

/// Strips of `(repeat, [(item, count)])`. The models take a strip's width from its pieces.
fn pattern(strips: &[(u64, &[(usize, u64)])]) -> Pattern {
    let pieces = |&(item, count): &(usize, u64)| Pieces::new(item, count, false);
    Pattern::new(
        Direction::Length,
        strips.iter().map(|(repeat, groups)| Strip::new(44, *repeat, groups.iter().map(pieces))),
    )
}

fn broken_equation(outcome: Result<u64, Breach>) -> String {
    match outcome {
        Err(Breach::Row { name, .. }) => name.to_string().split('_').next().unwrap().to_owned(),
        other => panic!("expected a violated row, got {other:?}"),
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn an_optimal_pattern_satisfies_every_two_stage_model(
        case in small_case(),
        symmetry: bool,
        cap_shelves: bool,
    ) {
        let solution = solve(&case.instance, &case.options()).unwrap();
        let types = Types::new(&case.instance, &case.options(), solution.pattern().first_cut());
        let extras = Extras { symmetry, cap_shelves };
        for formulation in Formulation::TWO_STAGE {
            let model = formulation.build(&types, extras, u64::MAX).unwrap();
            prop_assert!(model.rows().len() as u128 <= formulation.size(&types, extras).rows);
            prop_assert_eq!(
                formulation.evaluate(&model, &types, extras, solution.pattern()),
                Ok(solution.value())
            );
        }
    }
}

#[test]
fn variable_counts_are_those_of_table_1() {
    // By falling width the demands are 3, 4, 3, 4, 8.
    let m = 5;
    let n = 22;
    let p = 6;
    let q = 7;
    let alphas = 3 + 7 + 10 + 14 + 22;
    let table = [
        (Formulation::Lm1, n * (n + 1) / 2),
        (Formulation::Lm2, n + alphas),
        (Formulation::Model2, q + m * p * q),
        (Formulation::Model3, q + 2 * m * q),
    ];
    for (formulation, count) in table {
        assert_eq!(formulation.build(&example(), ALL, u64::MAX).unwrap().variables().len(), count);
    }
}

#[test]
fn each_model_names_the_row_that_an_impossible_pattern_breaks() {
    let too_long = pattern(&[(1, &[(3, 2), (1, 2)])]);
    let too_wide = pattern(&[(1, &[(4, 1)]), (1, &[(3, 1)]), (1, &[(1, 1)])]);
    let too_many = pattern(&[(2, &[(3, 2)])]);
    let rows = [
        (Formulation::Vag1, ["eq2", "eq3"], Some("eq4")),
        (Formulation::Vag2, ["eq7", "eq8"], None),
        (Formulation::Model1, ["eq29", "eq30"], None),
        (Formulation::Lm1, ["eq14", "eq15"], None),
        (Formulation::Lm2, ["eq19", "eq20"], Some("eq18")),
        (Formulation::Model2, ["eq51", "eq49"], Some("eq53")),
        (Formulation::Model3, ["eq60", "eq62"], Some("eq63")),
    ];
    for (formulation, sizes, demand) in rows {
        let model = formulation.build(&example(), ALL, u64::MAX).unwrap();
        let evaluate = |pattern| formulation.evaluate(&model, &example(), ALL, pattern);
        assert_eq!(
            [broken_equation(evaluate(&too_long)), broken_equation(evaluate(&too_wide))],
            sizes
        );
        if let Some(equation) = demand {
            assert_eq!(broken_equation(evaluate(&too_many)), equation);
        }
    }
}

#[test]
fn one_corrupted_variable_is_caught() {
    let valid = pattern(&[(1, &[(3, 2), (1, 1)]), (2, &[(0, 3)])]);
    let corrupt = |formulation: Formulation, name: Name, value: i64| {
        let model = formulation.build(&example(), ALL, u64::MAX).unwrap();
        let mut values =
            model.values(assign::assign(formulation, &example(), ALL, &valid).unwrap()).unwrap();
        assert_eq!(model.evaluate(&values), Ok(2 * 1720 + 760 + 6 * 462));
        values[model.number(name).unwrap()] = value;
        model.evaluate(&values)
    };
    let rows = [
        (Formulation::Vag2, vianna::alpha(5), 7, "eq9"),
        (Formulation::Model1, vianna::bit_product(5, 4, 1, 2), 4, "eq32"),
        (Formulation::Model1, vianna::bit_product(5, 4, 1, 2), 2, "eq33"),
        (Formulation::Model1, vianna::bit_product(5, 4, 1, 1), 1, "eq34"),
        (Formulation::Model1, vianna::lambda(1, 1, 2), 1, "eq37"),
        (Formulation::Model1, vianna::alpha(1), 1, "eq31"),
        (Formulation::Lm1, lodi_monaci::on_shelf(15, 1), 1, "eq13"),
        (Formulation::Lm2, lodi_monaci::on_shelf(5, 15), 1, "eq27"),
        (Formulation::Model2, grid::cell(1, 1, 1), 1, "eq50"),
        (Formulation::Model2, grid::strip_width(1), 42, "eq52"),
        (Formulation::Model2, grid::strip_width(3), 15, "eq54"),
        (Formulation::Model3, grid::strip_width(1), 42, "eq61"),
        (Formulation::Model3, grid::present(5, 2), 0, "eq64"),
        (Formulation::Model3, grid::present(5, 1), 1, "eq65"),
        (Formulation::Model3, grid::strip_width(5), 1, "eq66"),
    ];
    for (formulation, name, value, equation) in rows {
        assert_eq!(
            broken_equation(corrupt(formulation, name, value)),
            equation,
            "{name} = {value}"
        );
    }
    for (name, value) in [(grid::count(5, 2), -1), (grid::present(5, 2), 2)] {
        assert_eq!(
            corrupt(Formulation::Model3, name, value),
            Err(Breach::OutOfBounds(name, value))
        );
    }
}

#[test]
fn a_huge_model_is_measured_without_being_built() {
    let instance =
        Instance::new(Sheet::new(1_000_000_000, 1_000_000_000), [Item::new(1, 1)]).unwrap();
    let types = Types::new(&instance, &Options::new(), Direction::Length);
    for formulation in Formulation::TWO_STAGE {
        assert!(formulation.build(&types, ALL, 1 << 31).unwrap_err().variables > 1_000_000_000);
    }
}
