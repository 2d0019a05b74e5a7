/* Checks, certificates, the LP bound, progress and bars. It prints the library's version. */
#include "testing.h"

enum { MOST_PANELS = 64, MOST_BATCHES = 8 };

static const char *const TYPES[] = {"two-stage",  "three-stage", "t-shape",
                                    "guillotine", "1-group",     "2-group"};

static twocut_pattern pattern_of(const twocut_solution *solution, twocut_panel *panels) {
    twocut_solution_summary summary;
    size_t count;
    OK(twocut_solution_summarize(solution, &summary));
    OK(twocut_solution_tree(solution, NULL, &count));
    assert(count <= MOST_PANELS);
    OK(twocut_solution_tree(solution, panels, &count));
    return (twocut_pattern){.first_cut = summary.first_cut, .panels = panels, .panel_count = count};
}

static void each_type_passes_its_check(void) {
    twocut_instance *instance = vianna();
    twocut_options *options;
    OK(twocut_options_new(&options));
    for (size_t variant = 0; variant < 4 * COUNT(TYPES); variant++) {
        const char *type = TYPES[variant / 4];
        OK(twocut_options_set_pattern_type(options, type));
        OK(twocut_options_set_first_cut(options, variant % 2));
        OK(twocut_options_set_rotation(options, variant & 2));
        OK(twocut_options_set_kerf(options, variant & 2));
        twocut_solution *solution;
        twocut_solution_summary summary;
        twocut_panel panels[MOST_PANELS];
        char *proof = NULL;
        uint64_t value;
        OK(twocut_solve(instance, options, &solution));
        OK(twocut_solution_summarize(solution, &summary));
        const twocut_pattern pattern = pattern_of(solution, panels);
        const twocut_status written = twocut_solution_certificate(solution, NULL, &proof);
        assert(written == (strstr(type, "group") ? TWOCUT_NOT_PROVED : TWOCUT_OK));
        OK(twocut_check(instance, options, &pattern, proof, &value));
        assert(value == summary.value);
        if (proof) {
            const twocut_pattern empty = {.first_cut = pattern.first_cut};
            FAILS(twocut_check(instance, options, &empty, proof, &value), TWOCUT_NOT_PROVED, "allows more");
        }
        twocut_text_free(proof);
        twocut_solution_free(solution);
    }
    twocut_options_free(options);
    twocut_instance_free(instance);
}

static uint64_t draw(uint64_t least, uint64_t most) {
    static uint64_t state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return least + (state >> 33) % (most - least + 1);
}

/* A defect leaves gaps in a tree, and a group leaves cells empty. */
static void random_trees_read_back(void) {
    size_t columns_checked = 0;
    for (size_t round = 0; round < 120; round++) {
        const char *type = TYPES[round % COUNT(TYPES)];
        twocut_item items[4];
        for (size_t item = 0; item < COUNT(items); item++) {
            items[item] = (twocut_item){.value = TWOCUT_AREA};
            items[item].length = draw(4, 14);
            items[item].width = draw(4, 14);
            items[item].demand = draw(1, 3);
        }
        twocut_instance *instance = instance_of(24, 20, items, COUNT(items));
        if (!strstr(type, "group") && draw(0, 1)) {
            OK(twocut_instance_add_defect(instance, 0, draw(0, 22), 9, 2, 2));
        }
        twocut_options *options;
        OK(twocut_options_new(&options));
        OK(twocut_options_set_pattern_type(options, type));
        OK(twocut_options_set_exact(options, draw(0, 3) == 0));
        OK(twocut_options_set_rotation(options, draw(0, 1)));
        OK(twocut_options_set_kerf(options, draw(0, 1)));
        twocut_pricer *pricer;
        twocut_priced priced;
        const double duals[COUNT(items)] = {1, 1, 1, 1};
        OK(twocut_pricer_new(instance, options, &pricer));
        OK(twocut_pricer_set_limits(pricer, 0, 200000));
        OK(twocut_improve(pricer, duals, COUNT(items), 0.5, &priced));
        for (size_t column = 0; column < priced.columns; column++) {
            twocut_panel panels[MOST_PANELS];
            twocut_pattern pattern = {.panels = panels};
            uint64_t counts[COUNT(items)], value, area = 0;
            OK(twocut_pricer_first_cut(pricer, column, &pattern.first_cut));
            OK(twocut_pricer_tree(pricer, column, NULL, &pattern.panel_count));
            assert(pattern.panel_count <= MOST_PANELS);
            OK(twocut_pricer_tree(pricer, column, panels, &pattern.panel_count));
            OK(twocut_pricer_column(pricer, column, counts, COUNT(items)));
            OK(twocut_check(instance, options, &pattern, NULL, &value));
            for (size_t item = 0; item < COUNT(items); item++) {
                area += counts[item] * items[item].length * items[item].width;
            }
            assert(value == area);
            columns_checked++;
        }
        twocut_pricer_free(pricer);
        twocut_options_free(options);
        twocut_instance_free(instance);
    }
    assert(columns_checked > 120);
}

static void a_callers_tree(void) {
    const twocut_item items[] = {{60, 70, 1, 5, 0}, {40, 35, 2, 3, 0}, {100, 30, 1, 1, 0}};
    twocut_instance *instance = instance_of(100, 100, items, COUNT(items));
    twocut_panel panels[] = {
        {1, 70, 1, TWOCUT_NO_ITEM, false},
        {2, 60, 1, 0, false},
        {2, 40, 1, TWOCUT_NO_ITEM, false},
        {3, 35, 2, 1, false},
        {1, 30, 1, 2, false},
    };
    twocut_pattern pattern = {.first_cut = TWOCUT_ALONG_LENGTH, .panels = panels, .panel_count = 5};
    twocut_options *options;
    uint64_t value = 0;
    OK(twocut_options_new(&options));
    FAILS(twocut_check(instance, options, &pattern, NULL, &value), TWOCUT_INVALID, "stacks");
    assert(value == 0);
    OK(twocut_options_set_pattern_type(options, "three-stage"));
    OK(twocut_check(instance, options, &pattern, NULL, &value));
    assert(value == 12);
    FAILS(twocut_check(instance, options, &pattern, "nonsense", &value), TWOCUT_NOT_PROVED, "line 1");

    panels[1].size = 59;
    FAILS(twocut_check(instance, options, &pattern, NULL, &value), TWOCUT_INVALID, "item 0");
    panels[1].size = 60;
    panels[3].item = 7;
    FAILS(twocut_check(instance, options, &pattern, NULL, &value), TWOCUT_INVALID, "item 7");
    panels[3].item = 1;
    panels[3].repeat = UINT64_MAX;
    assert(twocut_check(instance, options, &pattern, NULL, &value) == TWOCUT_INVALID);
    panels[2].stage = 3;
    FAILS(twocut_check(instance, options, &pattern, NULL, &value), TWOCUT_BAD_INPUT, "panel 2");
    pattern.first_cut = TWOCUT_BEST_WAY;
    FAILS(twocut_check(instance, options, &pattern, NULL, &value), TWOCUT_BAD_INPUT, "first cut");
    assert(twocut_check(instance, options, NULL, NULL, &value) == TWOCUT_NULL_POINTER);

    /* These two strips have different second cuts, and so are two groups. */
    const twocut_panel groups[] = {{1, 35, 1, TWOCUT_NO_ITEM, false}, {2, 40, 2, 1, false},
                                   {1, 30, 1, TWOCUT_NO_ITEM, false}, {2, 100, 1, 2, false}};
    pattern = (twocut_pattern){.first_cut = TWOCUT_ALONG_LENGTH, .panels = groups, .panel_count = 4};
    OK(twocut_options_set_pattern_type(options, "2-group"));
    OK(twocut_check(instance, options, &pattern, NULL, &value));
    OK(twocut_options_set_pattern_type(options, "1-group"));
    FAILS(twocut_check(instance, options, &pattern, NULL, &value), TWOCUT_INVALID, "group");
    twocut_options_free(options);
    twocut_instance_free(instance);
}

static void keep_progress(const twocut_progress *now, void *last) { *(twocut_progress *)last = *now; }

static void keep_plan_progress(const twocut_plan_progress *now, void *last) {
    *(twocut_plan_progress *)last = *now;
}

static bool stop_at_once(void *unused) {
    (void)unused;
    return true;
}

static void a_solve_is_followed_and_a_stopped_one_has_no_proof(void) {
    twocut_instance *instance = vianna();
    twocut_options *options;
    twocut_solution *solution;
    twocut_progress last = {0, 0};
    char *proof = NULL;
    OK(twocut_options_new(&options));
    OK(twocut_options_set_first_cut(options, TWOCUT_ALONG_LENGTH));
    OK(twocut_options_set_progress(options, keep_progress, &last));
    OK(twocut_solve(instance, options, &solution));
    assert(last.value == 9886 && last.bound >= 9886);
    twocut_solution_free(solution);

    OK(twocut_options_set_progress(options, NULL, NULL));
    OK(twocut_options_set_stop(options, stop_at_once, NULL));
    OK(twocut_solve(instance, options, &solution));
    FAILS(twocut_solution_certificate(solution, NULL, &proof), TWOCUT_NOT_PROVED, "not proved");
    assert(proof == NULL);
    twocut_solution_free(solution);
    twocut_options_free(options);
    twocut_instance_free(instance);
}

/* Four pieces fill a sheet, so nine take 2.25 sheets in the LP. */
static void a_plan_is_followed_checked_and_certified(void) {
    const twocut_item items[] = {{45, 45, 9, TWOCUT_AREA, 0}};
    twocut_instance *instance = instance_of(100, 100, items, 1);
    twocut_options *options;
    twocut_plan *plan;
    twocut_plan_summary summary;
    twocut_plan_progress last = {0, 0, 0, 0};
    double lp_bound;
    bool is_converged;
    OK(twocut_options_new(&options));
    OK(twocut_options_set_converge_lp(options, true));
    OK(twocut_options_set_plan_progress(options, keep_plan_progress, &last));
    OK(twocut_plan_order(instance, options, true, &plan));
    OK(twocut_plan_summarize(plan, &summary));
    OK(twocut_plan_lp_bound(plan, &lp_bound, &is_converged));
    assert(is_converged && fabs(lp_bound - 2.25) < 1e-6 && last.sheets == 3 && last.cost == 3);

    twocut_pattern patterns[MOST_BATCHES];
    twocut_panel panels[MOST_BATCHES][MOST_PANELS];
    assert(summary.batches <= MOST_BATCHES);
    for (size_t number = 0; number < summary.batches; number++) {
        twocut_batch batch;
        size_t count;
        OK(twocut_plan_batch(plan, number, &batch));
        OK(twocut_plan_tree(plan, number, NULL, &count));
        OK(twocut_plan_tree(plan, number, panels[number], &count));
        patterns[number] = (twocut_pattern){batch.first_cut, panels[number], count, batch.sheet, batch.sheets};
    }
    twocut_plan_finding finding;
    char *proof;
    OK(twocut_plan_certificate(plan, NULL, &proof));
    OK(twocut_check_plan(instance, NULL, patterns, summary.batches, NULL, &finding));
    assert(finding.sheets == 3 && finding.cost == 3 && finding.bound == 0 && !finding.is_optimal);
    OK(twocut_check_plan(instance, NULL, patterns, summary.batches, proof, &finding));
    assert(finding.bound == 3 && finding.cost_bound == 3 && finding.is_optimal);

    const twocut_panel alone = {1, 45, 1, 0, false};
    twocut_pattern wasteful = {TWOCUT_ALONG_LENGTH, &alone, 1, 0, 9};
    OK(twocut_check_plan(instance, NULL, &wasteful, 1, proof, &finding));
    assert(finding.sheets == 9 && finding.bound == 3 && !finding.is_optimal);
    wasteful.sheets = 8;
    FAILS(twocut_check_plan(instance, NULL, &wasteful, 1, NULL, &finding), TWOCUT_INVALID, "8 times");
    twocut_text_free(proof);
    twocut_plan_free(plan);
    twocut_options_free(options);
    twocut_instance_free(instance);
}

static void a_job_is_followed_checked_and_certified(void) {
    const char *list = "Name,Length,Width,Qty\nPanel,1220,610,4\n";
    const char *stock = "Length,Width,Cost\n2440,1220,40.5\n";
    const twocut_setting kerf = {"kerf", "0"}, blade = {"kerf", "3"};
    twocut_options *options;
    twocut_job *job;
    twocut_plan_progress last = {0, 0, 0, 0};
    const char *result;
    char *proof, *finding;
    OK(twocut_options_new(&options));
    OK(twocut_options_set_plan_progress(options, keep_plan_progress, &last));
    OK(twocut_job_plan(list, stock, &kerf, 1, options, &job));
    assert(last.sheets == 1 && last.cost == 40.5);
    OK(twocut_job_write(job, "json", &result));
    OK(twocut_job_certificate(job, NULL, &proof));
    OK(twocut_job_check(list, stock, NULL, 0, NULL, result, proof, &finding));
    assert(strstr(finding, "\"cost\":40.5"));
    twocut_text_free(finding);
    assert(twocut_job_check(list, stock, &blade, 1, NULL, result, NULL, &finding) == TWOCUT_INVALID);
    assert(twocut_job_check(list, stock, NULL, 0, NULL, result, "", &finding) == TWOCUT_NOT_PROVED);
    assert(twocut_job_check(list, stock, NULL, 0, NULL, "{", NULL, &finding) == TWOCUT_BAD_INPUT);
    twocut_text_free(proof);
    twocut_job_free(job);
    twocut_options_free(options);
}

/* Between the margins are 96: room for 30 + 30 + 30 with two kerfs, but not for 47 + 47 with one. */
static void a_bar_is_solved_and_priced(void) {
    const twocut_item items[] = {{47, 1, 2, TWOCUT_AREA, 0}, {30, 1, 3, TWOCUT_AREA, 0}};
    twocut_instance *bar = instance_of(100, TWOCUT_NO_SIDE, items, 2);
    twocut_options *options;
    twocut_solution *solution;
    twocut_placement pieces[3];
    twocut_panel panels[MOST_PANELS];
    char *proof;
    uint64_t value, column[2];
    OK(twocut_options_new(&options));
    OK(twocut_options_set_kerf(options, 3));
    OK(twocut_options_set_margins(options, 2, 2, 2, 2));
    OK(twocut_options_set_first_cut(options, TWOCUT_ALONG_WIDTH));
    OK(twocut_solve(bar, options, &solution));
    OK(twocut_solution_placements(solution, pieces, 3));
    assert(pieces[0].x == 2 && pieces[2].x == 68 && pieces[2].y == 0);
    const twocut_pattern pattern = pattern_of(solution, panels);
    OK(twocut_solution_certificate(solution, NULL, &proof));
    OK(twocut_check(bar, options, &pattern, proof, &value));
    assert(value == 90);

    const double duals[] = {0.9, 0.3};
    twocut_pricer *pricer;
    twocut_priced priced;
    OK(twocut_pricer_new(bar, options, &pricer));
    OK(twocut_price(pricer, duals, 2, NULL, &priced));
    OK(twocut_pricer_column(pricer, 0, column, 2));
    assert(priced.is_optimal && column[0] == 1 && column[1] == 1);

    twocut_instance *roll = instance_of(TWOCUT_NO_SIDE, 100, items, 2);
    FAILS(twocut_solve(roll, NULL, &solution), TWOCUT_BAD_INPUT, "roll");
    twocut_text_free(proof);
    twocut_pricer_free(pricer);
    twocut_solution_free(solution);
    twocut_options_free(options);
    twocut_instance_free(roll);
    twocut_instance_free(bar);
}

int main(void) {
    each_type_passes_its_check();
    random_trees_read_back();
    a_callers_tree();
    a_solve_is_followed_and_a_stopped_one_has_no_proof();
    a_plan_is_followed_checked_and_certified();
    a_job_is_followed_checked_and_certified();
    a_bar_is_solved_and_priced();
    printf("twocut %s\n", twocut_version());
    return 0;
}
