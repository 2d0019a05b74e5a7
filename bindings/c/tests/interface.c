/* Checks the errors and the stop callback. Then solves each instance on standard input, which is
 * "way exact rotate optimum length width items", and "length width demand value" for each item. */
#include <assert.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <twocut.h>

#define OK(call) assert((call) == TWOCUT_OK)

static bool stop_at_once(void *calls) { return ++*(int *)calls > 0; }

static void errors_and_stops(void) {
    twocut_sheet sheet = {100, 100, TWOCUT_AREA, 1};
    twocut_item items[2] = {{50, 50, 5, TWOCUT_AREA, 0}, {0, 30, 9, TWOCUT_AREA, 0}};
    twocut_instance *instance = NULL;
    assert(twocut_instance_new(&sheet, 1, items, 2, &instance) == TWOCUT_BAD_INPUT);
    assert(instance == NULL && strstr(twocut_last_error(), "item 1"));
    items[1].length = 70;
    assert(twocut_instance_new(&sheet, 1, NULL, 2, &instance) == TWOCUT_NULL_POINTER);
    assert(twocut_instance_new(&sheet, 1, items, SIZE_MAX, &instance) == TWOCUT_WRONG_LENGTH);
    assert(twocut_instance_new(&sheet, 1, items, 2, NULL) == TWOCUT_NULL_POINTER);
    OK(twocut_instance_new(&sheet, 1, items, 2, &instance));

    twocut_pricer *pricer;
    twocut_priced priced;
    double duals[2] = {0.4, NAN};
    uint64_t column[2], demands[2] = {3, 0};
    twocut_placement pieces[3];
    OK(twocut_pricer_new(instance, NULL, &pricer));
    assert(twocut_pricer_column(pricer, 0, column, 2) == TWOCUT_WRONG_LENGTH);
    assert(twocut_price(pricer, duals, 3, NULL, &priced) == TWOCUT_WRONG_LENGTH);
    assert(twocut_price(pricer, duals, 2, NULL, &priced) == TWOCUT_BAD_INPUT);
    assert(twocut_price(NULL, duals, 2, NULL, &priced) == TWOCUT_NULL_POINTER);
    duals[1] = 0.3;
    OK(twocut_pricer_set_demands(pricer, demands, 2));
    OK(twocut_price(pricer, duals, 2, NULL, &priced));
    assert(twocut_pricer_column(pricer, 0, column, 1) == TWOCUT_WRONG_LENGTH);
    OK(twocut_pricer_column(pricer, 0, column, 2));
    OK(twocut_pricer_placements(pricer, 0, pieces, 3));
    assert(priced.is_optimal && column[0] == 3 && column[1] == 0 && pieces[2].length == 50);

    twocut_panel panels[4];
    size_t count = 0;
    OK(twocut_pricer_tree(pricer, 0, NULL, &count));
    assert(count == 4 && twocut_pricer_tree(pricer, 0, panels, NULL) == TWOCUT_NULL_POINTER);
    OK(twocut_pricer_tree(pricer, 0, panels, &count));
    assert(panels[0].stage == 1 && panels[0].item == TWOCUT_NO_ITEM && panels[1].size == 50);
    assert(panels[1].stage == 2 && panels[1].repeat + panels[3].repeat == 3);

    uint64_t exclude[4] = {3, 0, 2, 0};
    assert(twocut_price_excluding(pricer, duals, 2, NULL, exclude, 3, &priced) == TWOCUT_WRONG_LENGTH);
    OK(twocut_pricer_column(pricer, 0, column, 2));
    assert(column[0] == 3);
    OK(twocut_price_excluding(pricer, duals, 2, NULL, exclude, 4, &priced));
    OK(twocut_pricer_column(pricer, 0, column, 2));
    assert(priced.is_optimal && column[0] == 1 && priced.bound < 0.41);

    twocut_plan *plan = NULL;
    assert(twocut_plan_order(instance, NULL, false, &plan) == TWOCUT_SHORT_OF_STOCK);

    int calls = 0;
    twocut_options *options;
    twocut_solution *solution;
    twocut_solution_summary summary;
    OK(twocut_options_new(&options));
    assert(twocut_options_set_first_cut(options, 7) == TWOCUT_BAD_INPUT);
    assert(twocut_options_set_time_limit(options, -1) == TWOCUT_BAD_INPUT);
    assert(twocut_options_set_kerf(NULL, 1) == TWOCUT_NULL_POINTER);
    OK(twocut_options_set_kerf(options, 1));
    OK(twocut_options_set_stop(options, stop_at_once, &calls));
    OK(twocut_solve(instance, options, &solution));
    OK(twocut_solution_summarize(solution, &summary));
    assert(calls > 0 && summary.stopped_by == TWOCUT_STOPPED_BY_SIGNAL && summary.value > 0);

    twocut_solution_free(solution);
    twocut_options_free(options);
    twocut_plan_free(plan);
    twocut_pricer_free(pricer);
    twocut_instance_free(instance);
}

/* One sheet holds these only if the two small ones make a stack. */
static void pattern_types(void) {
    twocut_sheet sheet = {100, 100, TWOCUT_AREA, TWOCUT_UNLIMITED};
    twocut_item items[3] = {
        {60, 70, 1, TWOCUT_AREA, 0}, {40, 35, 2, TWOCUT_AREA, 0}, {100, 30, 1, TWOCUT_AREA, 0}};
    twocut_instance *instance;
    twocut_options *options;
    twocut_plan *plan;
    twocut_plan_summary summary;
    uint64_t any_cut;
    OK(twocut_instance_new(&sheet, 1, items, 3, &instance));
    OK(twocut_options_new(&options));
    assert(twocut_options_set_pattern_type(options, "four-stage") == TWOCUT_BAD_INPUT);
    assert(twocut_options_set_pattern_type(options, NULL) == TWOCUT_NULL_POINTER);
    const char *names[2] = {"three-stage", "two-stage"};
    for (uint64_t at = 0; at < 2; at++) {
        OK(twocut_options_set_pattern_type(options, names[at]));
        OK(twocut_plan_order(instance, options, false, &plan));
        OK(twocut_plan_summarize(plan, &summary));
        OK(twocut_plan_any_cut_bound(plan, &any_cut));
        assert(summary.is_optimal && summary.sheets == 1 + at && any_cut == 1);
        twocut_plan_free(plan);
    }
    twocut_options_free(options);
    twocut_instance_free(instance);
}

static uint64_t next(void) {
    uint64_t number;
    assert(scanf("%" SCNu64, &number) == 1);
    return number;
}

static void solve_one(int way) {
    twocut_options *options;
    OK(twocut_options_new(&options));
    OK(twocut_options_set_first_cut(options, way));
    OK(twocut_options_set_exact(options, next()));
    OK(twocut_options_set_rotation(options, next()));
    const uint64_t optimum = next(), length = next(), width = next(), count = next();
    const twocut_sheet sheet = {length, width, 0, 0};
    twocut_item *items = calloc(count, sizeof *items);
    for (twocut_item *item = items; item < items + count; item++) {
        item->length = next();
        item->width = next();
        item->demand = next();
        item->value = next();
    }
    twocut_instance *instance;
    twocut_solution *solution;
    twocut_solution_summary summary;
    OK(twocut_instance_new(&sheet, 1, items, count, &instance));
    OK(twocut_solve(instance, options, &solution));
    OK(twocut_solution_summarize(solution, &summary));
    assert(summary.is_optimal && summary.value == optimum);
    twocut_solution_free(solution);
    twocut_instance_free(instance);
    twocut_options_free(options);
    free(items);
}

static void forms_and_limits(void) {
    twocut_sheet roll = {TWOCUT_NO_SIDE, 14, TWOCUT_AREA, TWOCUT_UNLIMITED}, one = {30, 14, 1, 1};
    twocut_item items[] = {{24, 8, 8, TWOCUT_AREA, 0}};
    twocut_instance *instance;
    twocut_options *options;
    twocut_plan *plan;
    twocut_solution *solution;
    twocut_placement placed;
    uint64_t length, bound, uncut;
    OK(twocut_instance_new(&roll, 1, items, 1, &instance));
    OK(twocut_plan_order(instance, NULL, false, &plan));
    OK(twocut_plan_length(plan, &length, &bound));
    assert(length == 192 && bound == 192);
    twocut_plan_free(plan);
    twocut_instance_free(instance);

    OK(twocut_instance_new(&one, 1, items, 1, &instance));
    assert(twocut_instance_add_defect(instance, 0, 29, 0, 2, 2) == TWOCUT_BAD_INPUT);
    OK(twocut_instance_add_defect(instance, 0, 10, 0, 2, 2));
    OK(twocut_plan_partial(instance, NULL, false, &plan));
    OK(twocut_plan_uncut(plan, &uncut, 1));
    OK(twocut_plan_placements(plan, 0, &placed, 1));
    assert(uncut == 7 && placed.y >= 2);
    OK(twocut_options_new(&options));
    OK(twocut_options_set_saw_limits(options, 9, 8, 0));
    assert(twocut_solve(instance, options, &solution) == TWOCUT_BAD_INPUT);
    twocut_options_free(options);
    twocut_plan_free(plan);
    twocut_instance_free(instance);
}

static void a_job(void) {
    twocut_setting settings[] = {{"kerf", "3"}, {"deduct_edges", "true"}, {"unit", "mm"}};
    twocut_job *job;
    const char *text;
    OK(twocut_job_plan("name,length,width,Edge L1\nDoor,716,396,Oak 2mm\n",
                       "length,width\n2440,1220\n", settings, 3, NULL, &job));
    OK(twocut_job_write(job, "text", &text));
    assert(strstr(text, "#1 Door (716 x 394"));
    assert(twocut_job_write(job, "pdf", &text) == TWOCUT_BAD_INPUT);
    twocut_job_free(job);
}

static void a_job_under_the_rules_of_the_options(void) {
    const char *list = "Name,Length,Width,Qty\nPanel,1220,610,4\n";
    twocut_setting settings[] = {{"sheet", "2440x1220"}, {"partial", "yes"}};
    twocut_options *options;
    twocut_job *job;
    const char *text;
    OK(twocut_options_new(&options));
    for (uint64_t kerf = 0; kerf <= 3; kerf += 3) {
        OK(twocut_options_set_kerf(options, kerf));
        OK(twocut_job_plan(list, NULL, settings, 1, options, &job));
        OK(twocut_job_write(job, "json", &text));
        assert(strstr(text, kerf ? "\"sheets\":4," : "\"sheets\":1,"));
        assert(strstr(text, kerf ? "\"kerf\":\"3\"" : "\"kerf\":\"0\""));
        twocut_job_free(job);
    }
    assert(twocut_job_plan(list, NULL, settings, 2, options, &job) == TWOCUT_BAD_INPUT);
    twocut_setting of_tables[] = {{"stock_columns", "demand,length,width"}, {"hidden_rows", "skip"}};
    OK(twocut_job_plan(list, "P,Q,R\n4,1300,700\n", of_tables, 2, options, &job));
    OK(twocut_job_write(job, "text", &text));
    assert(strstr(text, "4 sheets of 1300 x 700"));
    twocut_job_free(job);
    twocut_options_free(options);
}

int main(void) {
    errors_and_stops();
    pattern_types();
    forms_and_limits();
    a_job();
    a_job_under_the_rules_of_the_options();
    int way, solved = 0;
    for (; scanf("%d", &way) == 1; solved++) solve_one(way);
    printf("%d optima\n", solved);
    return 0;
}
