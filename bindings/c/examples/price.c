/* Finds improving columns for one set of duals on the paper's small example, and solves that.
 *
 *     cc price.c $(pkg-config --cflags --libs twocut) -o price
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <twocut.h>

enum { ITEMS = 5 };

static void require(twocut_status status) {
    if (status != TWOCUT_OK) {
        fprintf(stderr, "twocut: %s\n", twocut_last_error());
        exit(1);
    }
}

int main(void) {
    const twocut_sheet sheet = {100, 100, TWOCUT_AREA, TWOCUT_UNLIMITED};
    const twocut_item items[ITEMS] = {
        {33, 14, 8, TWOCUT_AREA, 0}, {20, 38, 4, TWOCUT_AREA, 0}, {15, 43, 4, TWOCUT_AREA, 0},
        {40, 43, 3, TWOCUT_AREA, 0}, {31, 44, 3, TWOCUT_AREA, 0},
    };
    twocut_instance *instance;
    twocut_options *options;
    require(twocut_instance_new(&sheet, 1, items, ITEMS, &instance));
    require(twocut_options_new(&options));
    require(twocut_options_set_first_cut(options, TWOCUT_ALONG_LENGTH));

    const double duals[ITEMS] = {0.05, 0.08, 0.07, 0.2, 0.15};
    twocut_pricer *pricer;
    twocut_priced priced;
    require(twocut_pricer_new(instance, options, &pricer));
    require(twocut_improve(pricer, duals, ITEMS, 1.0, &priced));
    for (size_t number = 0; number < priced.columns; number++) {
        uint64_t column[ITEMS];
        require(twocut_pricer_column(pricer, number, column, ITEMS));
        printf("a column worth over 1:");
        for (int item = 0; item < ITEMS; item++) printf(" %" PRIu64, column[item]);
        printf("\n");
    }

    twocut_solution *solution;
    twocut_solution_summary summary;
    require(twocut_solve(instance, options, &solution));
    require(twocut_solution_summarize(solution, &summary));
    printf("value %" PRIu64 ", %s\n", summary.value, summary.is_optimal ? "optimal" : "stopped");

    twocut_pricer_free(pricer);
    twocut_solution_free(solution);
    twocut_options_free(options);
    twocut_instance_free(instance);
    return 0;
}
