/* What counts among an order's plans, several rolls, labels, and a surplus. */
#include "testing.h"

static const char *const LIST = "Name,Length,Width,Qty\nHalf,100,50,24\n";
static const char *const STOCK = "Length,Width,Cost\n100,100,8\n";
static const twocut_setting KERF = {"kerf", "0"};

static twocut_instance *halves(uint64_t demand) {
    const twocut_item half = {100, 50, demand, TWOCUT_AREA, 0};
    return instance_of(100, 100, &half, 1);
}

static size_t occurrences(const char *text, const char *word) {
    size_t count = 0;
    for (; (text = strstr(text, word)); text++) count++;
    return count;
}

static void a_book_cuts_several_sheets_in_one_cycle(void) {
    const int32_t preferences[] = {TWOCUT_PREFER_OFFCUT, TWOCUT_PREFER_CUTS, TWOCUT_PREFER_SPEED};
    twocut_instance *instance = halves(24);
    twocut_options *options;
    OK(twocut_options_new(&options));
    OK(twocut_options_set_book(options, 5));
    OK(twocut_options_set_cycle_cost(options, 0.5));
    FAILS(twocut_options_set_book(options, 0), TWOCUT_BAD_INPUT, "book");
    FAILS(twocut_options_set_cycle_cost(options, -1), TWOCUT_BAD_INPUT, "cycle");
    FAILS(twocut_options_set_cycle_cost(options, NAN), TWOCUT_BAD_INPUT, "cycle");
    FAILS(twocut_options_set_preference(options, 3), TWOCUT_BAD_INPUT, "preference");
    for (size_t number = 0; number < COUNT(preferences); number++) {
        twocut_plan *plan;
        twocut_plan_summary summary;
        uint64_t cycles;
        size_t stacks;
        OK(twocut_options_set_preference(options, preferences[number]));
        OK(twocut_plan_order(instance, options, false, &plan));
        OK(twocut_plan_summarize(plan, &summary));
        OK(twocut_plan_cycles(plan, &cycles));
        OK(twocut_plan_open_stacks(plan, &stacks));
        assert(summary.sheets == 12 && summary.is_optimal && cycles == 3 && stacks == 1);
        twocut_plan_free(plan);
    }

    twocut_job *job;
    const char *json;
    OK(twocut_job_plan(LIST, STOCK, &KERF, 1, options, &job));
    OK(twocut_job_write(job, "json", &json));
    assert(strstr(json, "\"cycles\":3"));
    twocut_job_free(job);
    twocut_options_free(options);
    twocut_instance_free(instance);
}

/* Each piece fills one of the two widths, and the remnant holds one wide piece for nothing. */
static void several_rolls_and_a_remnant_are_mixed(void) {
    const twocut_sheet stock[] = {
        {TWOCUT_NO_SIDE, 60, 6, TWOCUT_UNLIMITED}, {TWOCUT_NO_SIDE, 100, 11, TWOCUT_UNLIMITED}, {50, 100, 0, 1}};
    const twocut_item items[] = {{50, 60, 2, TWOCUT_AREA, 0}, {50, 100, 3, TWOCUT_AREA, 0}};
    twocut_instance *instance;
    twocut_plan *plan;
    twocut_plan_summary summary;
    uint64_t length, bound;
    OK(twocut_instance_new(stock, COUNT(stock), items, COUNT(items), &instance));
    OK(twocut_plan_order(instance, NULL, false, &plan));
    OK(twocut_plan_summarize(plan, &summary));
    OK(twocut_plan_length(plan, &length, &bound));
    assert(summary.cost == 100 * 6 + 100 * 11 && length == 200);
    twocut_plan_free(plan);
    twocut_instance_free(instance);
}

static void labels_are_for_each_piece_or_part_or_none(void) {
    const char *const forms[] = {"html", "html:part", "html:none"};
    size_t names[COUNT(forms)];
    twocut_job *job;
    const char *page;
    OK(twocut_job_plan(LIST, STOCK, &KERF, 1, NULL, &job));
    for (size_t number = 0; number < COUNT(forms); number++) {
        OK(twocut_job_write(job, forms[number], &page));
        names[number] = occurrences(page, "Half");
    }
    assert(names[0] > names[1] && names[1] > names[2]);
    twocut_job_free(job);
}

static void a_surplus_is_valid_only_where_it_is_allowed(void) {
    const twocut_panel two_halves = {1, 50, 2, 0, false};
    twocut_pattern pattern = {TWOCUT_ALONG_LENGTH, &two_halves, 1, 0, 12};
    const char *fewer = "Name,Length,Width,Qty\nHalf,100,50,23\n", *result;
    twocut_instance *instance = halves(23);
    twocut_options *options;
    twocut_plan_finding finding;
    twocut_job *job;
    char *figures;
    OK(twocut_options_new(&options));
    OK(twocut_job_plan(LIST, STOCK, &KERF, 1, NULL, &job));
    OK(twocut_job_write(job, "json", &result));
    FAILS(twocut_check_plan(instance, options, &pattern, 1, NULL, &finding), TWOCUT_INVALID, "24 times");
    FAILS(twocut_job_check(fewer, STOCK, NULL, 0, options, result, NULL, &figures), TWOCUT_INVALID, "24 times");

    OK(twocut_options_set_allow_surplus(options, true));
    OK(twocut_check_plan(instance, options, &pattern, 1, NULL, &finding));
    OK(twocut_job_check(fewer, STOCK, NULL, 0, options, result, NULL, &figures));
    assert(finding.sheets == 12 && strstr(figures, "\"sheets\":12"));
    pattern.sheets = 11;
    FAILS(twocut_check_plan(instance, options, &pattern, 1, NULL, &finding), TWOCUT_INVALID, "22 times");
    twocut_text_free(figures);
    twocut_job_free(job);
    twocut_options_free(options);
    twocut_instance_free(instance);
}

int main(void) {
    a_book_cuts_several_sheets_in_one_cycle();
    several_rolls_and_a_remnant_are_mixed();
    labels_are_for_each_piece_or_part_or_none();
    a_surplus_is_valid_only_where_it_is_allowed();
    return 0;
}
