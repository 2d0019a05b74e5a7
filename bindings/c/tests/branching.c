/* Improving columns, the rules for branching, and least counts. */
#include "testing.h"

enum { ITEMS = 3 };

/* Any two of these fill the sheet. */
static twocut_instance *halves(void) {
    const twocut_item items[ITEMS] = {{100, 50, 2, 5, 0}, {100, 50, 2, 3, 0}, {100, 50, 2, 1, 0}};
    return instance_of(100, 100, items, ITEMS);
}

static bool best_is(twocut_pricer *pricer, uint64_t first, uint64_t second, uint64_t third) {
    const double duals[ITEMS] = {0.7, 0.6, 0.45};
    twocut_priced priced;
    uint64_t column[ITEMS];
    OK(twocut_price(pricer, duals, ITEMS, NULL, &priced));
    OK(twocut_pricer_column(pricer, 0, column, ITEMS));
    return priced.is_optimal && column[0] == first && column[1] == second && column[2] == third;
}

static void improving_columns(void) {
    twocut_instance *instance = vianna();
    const double duals[] = {0.05, 0.08, 0.07, 0.2, 0.15};
    twocut_pricer *pricer;
    twocut_priced priced;
    OK(twocut_pricer_new(instance, NULL, &pricer));
    OK(twocut_improve(pricer, duals, 5, 0.8, &priced));
    assert(priced.columns > 1 && priced.columns <= 30);
    for (size_t number = 0; number < priced.columns; number++) {
        uint64_t column[5];
        double value = 0;
        OK(twocut_pricer_column(pricer, number, column, 5));
        for (size_t item = 0; item < 5; item++) value += duals[item] * (double)column[item];
        assert(value > 0.8 && value <= priced.bound + 1e-9);
    }
    OK(twocut_improve(pricer, duals, 5, 1.5, &priced));
    assert(priced.columns == 0 && priced.is_optimal);
    assert(twocut_improve(pricer, duals, 5, NAN, &priced) == TWOCUT_BAD_INPUT);
    assert(twocut_improve(pricer, duals, 4, 1, &priced) == TWOCUT_WRONG_LENGTH);
    twocut_pricer_free(pricer);
    twocut_instance_free(instance);
}

static void rules_hold_until_they_are_replaced(void) {
    twocut_instance *instance = halves();
    const uint64_t least[ITEMS] = {0, 0, 1}, too_many[ITEMS] = {1, 1, 1};
    const twocut_pair outer = {0, 2}, first_two = {0, 1}, unknown = {0, 3};
    const double duals[ITEMS] = {1, 1, 1};
    twocut_pricer *pricer;
    twocut_priced priced;
    OK(twocut_pricer_new(instance, NULL, &pricer));
    assert(best_is(pricer, 2, 0, 0));
    OK(twocut_pricer_set_least(pricer, least, ITEMS));
    assert(best_is(pricer, 1, 0, 1));
    OK(twocut_pricer_set_apart(pricer, &outer, 1));
    assert(best_is(pricer, 0, 1, 1));
    OK(twocut_pricer_set_together(pricer, &first_two, 1));
    assert(best_is(pricer, 0, 0, 2));
    assert(twocut_pricer_set_least(pricer, least, 2) == TWOCUT_WRONG_LENGTH);
    OK(twocut_pricer_set_least(pricer, NULL, 0));
    assert(best_is(pricer, 1, 1, 0));
    OK(twocut_pricer_set_together(pricer, NULL, 0));
    OK(twocut_pricer_set_least(pricer, too_many, ITEMS));
    OK(twocut_improve(pricer, duals, ITEMS, 1, &priced));
    assert(priced.columns == 0 && priced.is_optimal);
    OK(twocut_pricer_set_apart(pricer, &unknown, 1));
    FAILS(twocut_improve(pricer, duals, ITEMS, 1, &priced), TWOCUT_BAD_INPUT, "apart");
    twocut_pricer_free(pricer);
    twocut_instance_free(instance);
}

static void least_counts_hold_in_a_solve_and_a_check(void) {
    twocut_instance *instance = halves();
    const uint64_t least[ITEMS] = {0, 0, 1}, too_many[ITEMS] = {1, 1, 1};
    twocut_solution *solution;
    twocut_solution_summary summary;
    twocut_outcome outcome;
    assert(twocut_instance_set_least(instance, least, 2) == TWOCUT_WRONG_LENGTH);
    OK(twocut_instance_set_least(instance, least, ITEMS));
    OK(twocut_solve(instance, NULL, &solution));
    OK(twocut_solution_summarize(solution, &summary));
    OK(twocut_solution_outcome(solution, &outcome));
    assert(outcome == TWOCUT_OPTIMAL && summary.value == 6);
    twocut_solution_free(solution);

    const twocut_panel two_of_the_first = {1, 50, 2, 0, false};
    const twocut_pattern pattern = {TWOCUT_ALONG_LENGTH, &two_of_the_first, 1, 0, 1};
    uint64_t value;
    FAILS(twocut_check(instance, NULL, &pattern, NULL, &value), TWOCUT_INVALID, "item 2");

    OK(twocut_instance_set_least(instance, too_many, ITEMS));
    OK(twocut_solve(instance, NULL, &solution));
    OK(twocut_solution_summarize(solution, &summary));
    OK(twocut_solution_outcome(solution, &outcome));
    assert(outcome == TWOCUT_INFEASIBLE && !summary.is_optimal && summary.pieces == 0);
    twocut_solution_free(solution);
    twocut_instance_free(instance);
}

int main(void) {
    improving_columns();
    rules_hold_until_they_are_replaced();
    least_counts_hold_in_a_solve_and_a_check();
    return 0;
}
