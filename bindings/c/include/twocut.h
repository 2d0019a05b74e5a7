/* twocut: an exact solver for guillotine cutting. docs/c.md is the manual.
 *
 * A function that returns a twocut_status leaves its outputs alone unless that is TWOCUT_OK.
 * A pointer may be null only where that is said. Any other null pointer, and any wrong length, is an error.
 * No function keeps a pointer to an array or a handle that it is given.
 * A handle may be read from several threads at once, and changed by one. */

#ifndef TWOCUT_H
#define TWOCUT_H

/* Made by `cargo run -p twocut-c-header`. Do not edit. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// A demand or a count without a limit.
#define TWOCUT_UNLIMITED 18446744073709551615ull

// A value or a cost that is the area.
#define TWOCUT_AREA 18446744073709551615ull

// The side that a bar or a roll lacks.
#define TWOCUT_NO_SIDE 18446744073709551614ull

// The strips run along the sheet's length.
#define TWOCUT_ALONG_LENGTH 0

// The strips run along the sheet's width.
#define TWOCUT_ALONG_WIDTH 1

// Whichever gives more.
#define TWOCUT_BEST_WAY 2

// Among the cheapest plans, the one with the largest offcut is best. This is the default.
#define TWOCUT_PREFER_OFFCUT 0

// The one with the fewest cuts and trimmed parts is best.
#define TWOCUT_PREFER_CUTS 1

// The first one that is found will do.
#define TWOCUT_PREFER_SPEED 2

// The `item` of a panel that is no piece.
#define TWOCUT_NO_ITEM 18446744073709551615ull

// How a call came out. `twocut_last_error` has the cause.
typedef enum twocut_status {
  // There is a result, proved or not.
  TWOCUT_OK = 0,
  // A pointer is null that may not be.
  TWOCUT_NULL_POINTER = 1,
  // An array has the wrong length, or an index is out of range.
  TWOCUT_WRONG_LENGTH = 2,
  // A size, a value, a dual or an option is refused.
  TWOCUT_BAD_INPUT = 3,
  // No plan was found within the sheets in stock.
  TWOCUT_SHORT_OF_STOCK = 4,
  // A fault in twocut itself. Free the handles of the call.
  TWOCUT_INTERNAL_ERROR = 5,
  // A result that is checked breaks a rule, or states a false figure.
  TWOCUT_INVALID = 6,
  // No certificate could be written, or the one that is checked does not prove the result.
  TWOCUT_NOT_PROVED = 7,
} twocut_status;

// What ended a run before its proof.
typedef enum twocut_stopped_by {
  TWOCUT_NOT_STOPPED = 0,
  TWOCUT_STOPPED_BY_TIME = 1,
  TWOCUT_STOPPED_BY_SIGNAL = 2,
  TWOCUT_STOPPED_BY_MEMORY = 3,
  TWOCUT_STOPPED_BY_FIRST = 4,
  TWOCUT_STOPPED_BY_DEPTH = 5,
  TWOCUT_STOPPED_BY_WORK = 6,
  // No method was left that could prove more.
  TWOCUT_STOPPED_BY_EXHAUSTION = 7,
} twocut_stopped_by;

// What a solve has shown. Only least counts lead to the last two, whose pattern is empty.
typedef enum twocut_outcome {
  // The pattern is the best.
  TWOCUT_OPTIMAL = 0,
  // The pattern is valid, and the run was stopped before a proof.
  TWOCUT_FEASIBLE = 1,
  // No pattern has the least counts.
  TWOCUT_INFEASIBLE = 2,
  // The run was stopped before it found a pattern with the least counts.
  TWOCUT_UNDECIDED = 3,
} twocut_outcome;

// Sheets and items.
typedef struct twocut_instance twocut_instance;

// A cut list with its plan.
typedef struct twocut_job twocut_job;

// The rules of cutting and the limits of a run. Wherever a call takes options, null means the
// defaults: two stages, the best way, trimming allowed, no rotation, kerf or margin, one thread, and 2 GB.
typedef struct twocut_options twocut_options;

// A way to cut a whole order.
typedef struct twocut_plan twocut_plan;

// A pricer, with the columns of its last call.
typedef struct twocut_pricer twocut_pricer;

// The best pattern found for one sheet.
typedef struct twocut_solution twocut_solution;

// Equal rectangles that the cuts of one stage free, a kerf apart. The panels that follow it, while their
// stage is higher, are cut from each of them. One without any, and without an item, is a gap.
typedef struct twocut_panel {
  // 1 for the sheet's strips, 2 for what those are cut into, and so on.
  uint64_t stage;
  // Between two of those cuts.
  uint64_t size;
  uint64_t repeat;
  // The piece that it is after any trimming, or `TWOCUT_NO_ITEM`.
  uint64_t item;
  bool rotated;
} twocut_panel;

// Anyone's way to cut a sheet. Only a plan looks at `sheet` and `sheets`.
typedef struct twocut_pattern {
  // `TWOCUT_ALONG_LENGTH` or `TWOCUT_ALONG_WIDTH`.
  int32_t first_cut;
  // The cut tree, as `twocut_solution_tree` gives it. Strips in a row with the same second cuts are one group.
  const struct twocut_panel *panels;
  size_t panel_count;
  // The place of its size in the instance.
  size_t sheet;
  // How many sheets are cut so.
  uint64_t sheets;
} twocut_pattern;

// The facts of a valid plan.
typedef struct twocut_plan_finding {
  uint64_t sheets;
  // The certificate shows that no plan takes fewer sheets. Without one it is 0.
  uint64_t bound;
  uint64_t cost;
  // The certificate shows that no plan costs less. Without one it is 0.
  uint64_t cost_bound;
  // Whether the certificate shows that no plan is better.
  bool is_optimal;
} twocut_plan_finding;

// A size of sheet. Only a plan looks at its cost and count. A width of `TWOCUT_NO_SIDE` makes it a bar,
// whose items have the width 1. For a plan, such a length makes it a roll, whose cost is for each unit of length.
// A plan may have several rolls, and their remnants as sheets beside them.
typedef struct twocut_sheet {
  uint64_t length;
  uint64_t width;
  // Or `TWOCUT_AREA`.
  uint64_t cost;
  // Or `TWOCUT_UNLIMITED`.
  uint64_t count;
} twocut_sheet;

// A type of piece, in any whole unit.
typedef struct twocut_item {
  uint64_t length;
  uint64_t width;
  // Or `TWOCUT_UNLIMITED`.
  uint64_t demand;
  // Or `TWOCUT_AREA`.
  uint64_t value;
  // 0 follows the options, 1 allows turning, and -1 forbids it.
  int32_t rotation;
} twocut_item;

// One of the command line's options, with `_` for `-`: {"kerf", "3.2"}, {"deduct_edges", "true"}.
typedef struct twocut_setting {
  const char *name;
  const char *value;
} twocut_setting;

// How far `twocut_solve` has come.
typedef struct twocut_progress {
  uint64_t value;
  // No pattern is worth more.
  uint64_t bound;
} twocut_progress;

// How far a plan has come. A job's costs are in the terms of its stock, and so need not be whole.
typedef struct twocut_plan_progress {
  uint64_t sheets;
  // No plan takes fewer sheets.
  uint64_t bound;
  double cost;
  // No plan costs less.
  double cost_bound;
} twocut_plan_progress;

// The facts of a plan.
typedef struct twocut_plan_summary {
  uint64_t sheets;
  // No plan takes fewer sheets.
  uint64_t bound;
  uint64_t cost;
  // No plan costs less.
  uint64_t cost_bound;
  // The distinct patterns.
  size_t batches;
  bool is_optimal;
  enum twocut_stopped_by stopped_by;
} twocut_plan_summary;

// A pattern of a plan.
typedef struct twocut_batch {
  // The place of its size in the instance.
  size_t sheet;
  // How many sheets are cut so.
  uint64_t sheets;
  // The pieces on one of them.
  uint64_t pieces;
  // `TWOCUT_ALONG_LENGTH` or `TWOCUT_ALONG_WIDTH`.
  int32_t first_cut;
} twocut_batch;

// Where a piece lies, from the sheet's untrimmed corner. `x` and `length` are along the sheet's length.
typedef struct twocut_placement {
  size_t item;
  uint64_t strip;
  uint64_t x;
  uint64_t y;
  uint64_t length;
  uint64_t width;
  bool rotated;
} twocut_placement;

// Two items, by their places in the instance.
typedef struct twocut_pair {
  size_t first;
  size_t second;
} twocut_pair;

// What a call found.
typedef struct twocut_priced {
  // The patterns above the threshold, the best first. It may be 0.
  size_t columns;
  // The best one's sum of duals, or 0.
  double value;
  // No pattern is worth more.
  double bound;
  bool is_optimal;
  enum twocut_stopped_by stopped_by;
} twocut_priced;

// What one call should look for. All zero means the one best pattern, to within 1e-6.
typedef struct twocut_price_options {
  // Only patterns worth more are returned; usually the sheet's cost.
  double threshold;
  // The absolute gap that counts as optimal; 0 means 1e-6.
  double tolerance;
  // The most columns to return; 0 means 1.
  size_t max_columns;
  // Whether to end soon after the first pattern above the threshold.
  bool stop_at_first;
} twocut_price_options;

// The facts of a solution.
typedef struct twocut_solution_summary {
  uint64_t value;
  // No pattern is worth more.
  uint64_t bound;
  uint64_t pieces;
  // `TWOCUT_ALONG_LENGTH` or `TWOCUT_ALONG_WIDTH`.
  int32_t first_cut;
  bool is_optimal;
  enum twocut_stopped_by stopped_by;
} twocut_solution_summary;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The library's version, as in "0.1.0". The library owns the text.
const char *twocut_version(void);

// The cause of this thread's last failure, or an empty text. The library owns it, and it is valid
// until the thread's next failure.
const char *twocut_last_error(void);

// Frees a text that the library has handed over, and whose length is unchanged. It may be null.
void twocut_text_free(char *text);

// Writes a proof that no pattern is worth more than an optimal solution, or gives `TWOCUT_NOT_PROVED`. That takes a
// second search, under the solution's rules, and under the time limit, the memory limit and the stop callback of
// `limits`. The caller frees the text with `twocut_text_free`.
enum twocut_status twocut_solution_certificate(const struct twocut_solution *solution,
                                               const struct twocut_options *limits,
                                               char **certificate);

// The same for a plan's lower bounds. `twocut_check_plan` tells whether the plan meets those that are proved.
enum twocut_status twocut_plan_certificate(const struct twocut_plan *plan,
                                           const struct twocut_options *limits,
                                           char **certificate);

// The same for a job's plan, which `twocut_job_check` checks.
enum twocut_status twocut_job_certificate(const struct twocut_job *job,
                                          const struct twocut_options *limits,
                                          char **certificate);

// Gives the value of a pattern for an instance with one sheet or bar. Nothing is searched. It is `TWOCUT_INVALID` if
// the pattern breaks a rule, and `TWOCUT_NOT_PROVED` if there is a `certificate`, which may be null, and that does not
// show that no pattern is worth more.
enum twocut_status twocut_check(const struct twocut_instance *instance,
                                const struct twocut_options *options,
                                const struct twocut_pattern *pattern,
                                const char *certificate,
                                uint64_t *value);

// As `twocut_check`, for patterns that must cut exactly the demands, unless the options allow a surplus. It fills the
// caller's `finding`. A certificate that is right may prove bounds below the plan, so look at `is_optimal`.
enum twocut_status twocut_check_plan(const struct twocut_instance *instance,
                                     const struct twocut_options *options,
                                     const struct twocut_pattern *patterns,
                                     size_t pattern_count,
                                     const char *certificate,
                                     struct twocut_plan_finding *finding);

// Makes an instance. The caller frees it with `twocut_instance_free`.
enum twocut_status twocut_instance_new(const struct twocut_sheet *sheets,
                                       size_t sheet_count,
                                       const struct twocut_item *items,
                                       size_t item_count,
                                       struct twocut_instance **instance);

// Gives one of the sheets margins of its own, in place of those of the options.
enum twocut_status twocut_instance_set_margins(struct twocut_instance *instance,
                                               size_t sheet,
                                               uint64_t left,
                                               uint64_t right,
                                               uint64_t bottom,
                                               uint64_t top);

// Adds a rectangle that no piece may overlap, from the sheet's untrimmed corner.
enum twocut_status twocut_instance_add_defect(struct twocut_instance *instance,
                                              size_t sheet,
                                              uint64_t x,
                                              uint64_t y,
                                              uint64_t length,
                                              uint64_t width);

// Matches the grain of the items that have the same number in `matches`, one per item; 0 is none. They are cut
// from one block, end to end along the sheet's length and in their order. Earlier matches of other items stay.
enum twocut_status twocut_instance_set_matches(struct twocut_instance *instance,
                                               const uint64_t *matches,
                                               size_t length);

// Sets the fewest pieces to cut from the one sheet, one entry per item. `twocut_solution_outcome` tells whether a
// pattern has them. A plan cuts all of the demand anyway.
enum twocut_status twocut_instance_set_least(struct twocut_instance *instance,
                                             const uint64_t *least,
                                             size_t length);

// Frees an instance. It may be null.
void twocut_instance_free(struct twocut_instance *instance);

// Reads a cut list in text, CSV or JSON, and plans it. `stock` is a table of stock, and may be null. The setting
// "partial" may be "true" too. The rules of `options` hold where the settings give none, with their sizes in the list's
// unit. The caller frees the job with `twocut_job_free`.
enum twocut_status twocut_job_plan(const char *list,
                                   const char *stock,
                                   const struct twocut_setting *settings,
                                   size_t setting_count,
                                   const struct twocut_options *options,
                                   struct twocut_job **job);

// Writes the plan as "text", "json", "svg", "html", "csv", "dxf" or "leftover", or the reader's "notes". "html" has a
// label for each piece, "html:part" one for each part, and "html:none" none. The job owns the `output`, which is UTF-8, until its next call.
enum twocut_status twocut_job_write(struct twocut_job *job,
                                    const char *form,
                                    const char **output);

// Checks anyone's `result`, as the text that `twocut check` reads, against a list as `twocut_job_plan` takes it. It is
// `TWOCUT_INVALID` if the result breaks a rule or states a false figure, and `TWOCUT_NOT_PROVED` if there is a
// `certificate`, which may be null, and that does not prove it the best. `finding` gets the true figures and the
// rules as JSON, which the caller frees with `twocut_text_free`.
enum twocut_status twocut_job_check(const char *list,
                                    const char *stock,
                                    const struct twocut_setting *settings,
                                    size_t setting_count,
                                    const struct twocut_options *options,
                                    const char *result,
                                    const char *certificate,
                                    char **finding);

// Frees a job. It may be null.
void twocut_job_free(struct twocut_job *job);

// Makes the default options. The caller frees them with `twocut_options_free`.
enum twocut_status twocut_options_new(struct twocut_options **options);

// Frees options. They may be null.
void twocut_options_free(struct twocut_options *options);

// Which patterns count, by the command line's name: "two-stage", "three-stage", "t-shape",
// "guillotine", or "N-group" as in "1-group".
enum twocut_status twocut_options_set_pattern_type(struct twocut_options *options,
                                                   const char *name);

// `TWOCUT_ALONG_LENGTH`, `TWOCUT_ALONG_WIDTH` or `TWOCUT_BEST_WAY`.
enum twocut_status twocut_options_set_first_cut(struct twocut_options *options, int32_t way);

// Whether every piece must be as wide as its strip, or in three stages as long as its stack.
enum twocut_status twocut_options_set_exact(struct twocut_options *options, bool exact);

// Whether items without a rule of their own may turn.
enum twocut_status twocut_options_set_rotation(struct twocut_options *options, bool allowed);

// The blade's thickness. It is lost between neighbours only.
enum twocut_status twocut_options_set_kerf(struct twocut_options *options, uint64_t kerf);

// What is lost at the start and the end of the length, and at those of the width.
enum twocut_status twocut_options_set_margins(struct twocut_options *options,
                                              uint64_t left,
                                              uint64_t right,
                                              uint64_t bottom,
                                              uint64_t top);

// The least and the greatest width of a strip that holds pieces, and the least width of waste. 0 is no limit.
enum twocut_status twocut_options_set_saw_limits(struct twocut_options *options,
                                                 uint64_t min_strip,
                                                 uint64_t max_strip,
                                                 uint64_t min_waste);

// What counts among the cheapest plans: `TWOCUT_PREFER_OFFCUT`, `TWOCUT_PREFER_CUTS` or `TWOCUT_PREFER_SPEED`.
enum twocut_status twocut_options_set_preference(struct twocut_options *options,
                                                 int32_t preference);

// The saw cuts up to so many equal sheets at once, in one cycle. A plan is then judged by its cost with that of its
// cycles added. Its `is_optimal` and its bounds are still about the stock alone.
enum twocut_status twocut_options_set_book(struct twocut_options *options,
                                           uint64_t sheets);

// What one cycle costs, in the terms of the sheets' costs. The default is a quarter of the material's dearest sheet.
enum twocut_status twocut_options_set_cycle_cost(struct twocut_options *options,
                                                 double cost);

// Whether `twocut_check_plan` and `twocut_job_check` let a plan cut more than the demand.
enum twocut_status twocut_options_set_allow_surplus(struct twocut_options *options, bool allowed);

// Whether a plan solves its LP to the end, also where that cannot raise the bound on the sheets.
enum twocut_status twocut_options_set_converge_lp(struct twocut_options *options, bool converge);

// Ends each call after this long, with the best result so far.
enum twocut_status twocut_options_set_time_limit(struct twocut_options *options, double seconds);

// The most threads to search on, up to 1024; 0 means one per core.
enum twocut_status twocut_options_set_threads(struct twocut_options *options, uint32_t threads);

// Caps the search's memory.
enum twocut_status twocut_options_set_memory_limit(struct twocut_options *options, uint64_t bytes);

// Ends a run, with the best result so far, once `stop` returns true. It is called every few
// microseconds, from any searching thread, and must not throw. The caller owns `data`, which must
// outlive these options and every pricer made with them. Either pointer may be null.
enum twocut_status twocut_options_set_stop(struct twocut_options *options,
                                           bool (*stop)(void *data),
                                           void *data);

// Has `twocut_solve` call `progress` when its value or its bound has improved, from any searching thread. It must not
// throw. The caller owns `data`. Either pointer may be null.
enum twocut_status twocut_options_set_progress(struct twocut_options *options,
                                               void (*progress)(const struct twocut_progress *now,
                                                                void *data),
                                               void *data);

// The same for plans and jobs, on the caller's thread.
enum twocut_status twocut_options_set_plan_progress(struct twocut_options *options,
                                                    void (*progress)(const struct twocut_plan_progress *now,
                                                                     void *data),
                                                    void *data);

// Cuts the whole demand from the fewest or cheapest sheets. With `prove` it goes on until the plan is
// proved or the run is stopped. The caller frees the plan with `twocut_plan_free`.
enum twocut_status twocut_plan_order(const struct twocut_instance *instance,
                                     const struct twocut_options *options,
                                     bool prove,
                                     struct twocut_plan **plan);

// As `twocut_plan_order`, but with too little stock it plans what that can give. `twocut_plan_uncut` has the rest.
enum twocut_status twocut_plan_partial(const struct twocut_instance *instance,
                                       const struct twocut_options *options,
                                       bool prove,
                                       struct twocut_plan **plan);

// Fills the caller's array, one entry per item, with the pieces that a partial plan leaves out.
enum twocut_status twocut_plan_uncut(const struct twocut_plan *plan,
                                     uint64_t *counts,
                                     size_t length);

// Gives the length that a plan takes of its rolls, and a proved lower limit on it. Both are 0 without a roll. For a mix
// of rolls and remnants the limit is 0, and the summary's `cost_bound` is what is proved.
enum twocut_status twocut_plan_length(const struct twocut_plan *plan,
                                      uint64_t *length,
                                      uint64_t *bound);

// Fills the caller's summary.
enum twocut_status twocut_plan_summarize(const struct twocut_plan *plan,
                                         struct twocut_plan_summary *summary);

// Gives a lower bound on the sheets that holds for any way of cutting, whatever the pattern type.
enum twocut_status twocut_plan_any_cut_bound(const struct twocut_plan *plan, uint64_t *sheets);

// Gives the saw's cycles. In each it cuts up to a book of equal sheets, as `twocut_options_set_book` allows.
enum twocut_status twocut_plan_cycles(const struct twocut_plan *plan,
                                      uint64_t *cycles);

// Gives the most items that are begun and unfinished at once, if the batches are cut in their order.
enum twocut_status twocut_plan_open_stacks(const struct twocut_plan *plan,
                                           size_t *stacks);

// Gives a lower bound on the pattern LP, in sheets, and whether it is the LP's optimum. A plan ends its LP early unless
// `twocut_options_set_converge_lp` says otherwise.
enum twocut_status twocut_plan_lp_bound(const struct twocut_plan *plan,
                                        double *bound,
                                        bool *is_converged);

// Fills the caller's `facts` for one batch, counted from 0.
enum twocut_status twocut_plan_batch(const struct twocut_plan *plan,
                                     size_t batch,
                                     struct twocut_batch *facts);

// Fills the caller's array, one entry per item, with the pieces on one sheet of a batch.
enum twocut_status twocut_plan_counts(const struct twocut_plan *plan,
                                      size_t batch,
                                      uint64_t *counts,
                                      size_t length);

// Fills the caller's array, whose length is the batch's `pieces`.
enum twocut_status twocut_plan_placements(const struct twocut_plan *plan,
                                          size_t batch,
                                          struct twocut_placement *placements,
                                          size_t length);

// Gives a batch's cut tree, as `twocut_solution_tree` does.
enum twocut_status twocut_plan_tree(const struct twocut_plan *plan,
                                    size_t batch,
                                    struct twocut_panel *panels,
                                    size_t *length);

// Frees a plan. It may be null.
void twocut_plan_free(struct twocut_plan *plan);

// Makes a pricer for an instance with one sheet or bar. The caller frees it with `twocut_pricer_free`.
enum twocut_status twocut_pricer_new(const struct twocut_instance *instance,
                                     const struct twocut_options *options,
                                     struct twocut_pricer **pricer);

// Replaces the demands, one per item, for the calls that follow.
enum twocut_status twocut_pricer_set_demands(struct twocut_pricer *pricer,
                                             const uint64_t *demands,
                                             size_t length);

// Limits each of the calls that follow, in seconds and in work; 0 is no limit of its own. Work counts in about
// nanoseconds, and on one thread gives the same result on any machine.
enum twocut_status twocut_pricer_set_limits(struct twocut_pricer *pricer,
                                            double seconds,
                                            uint64_t work);

// The calls that follow return only columns with at least so many pieces of each item, and their bound holds for those.
// `least` has one entry per item, in place of the instance's own. A length of 0 ends the rule.
enum twocut_status twocut_pricer_set_least(struct twocut_pricer *pricer,
                                           const uint64_t *least,
                                           size_t length);

// Likewise, a column has at most one item of each pair. These pairs replace the earlier ones. The next call refuses a
// pair that is not of two different items.
enum twocut_status twocut_pricer_set_apart(struct twocut_pricer *pricer,
                                           const struct twocut_pair *pairs,
                                           size_t pair_count);

// Likewise, a column has both items of each pair or neither.
enum twocut_status twocut_pricer_set_together(struct twocut_pricer *pricer,
                                              const struct twocut_pair *pairs,
                                              size_t pair_count);

// The call for column generation: up to 30 good columns above the threshold, soon, or the proof that there is none.
// It takes one dual per item, and fills the caller's `priced`. After an error the pricer is still usable.
enum twocut_status twocut_improve(struct twocut_pricer *pricer,
                                  const double *duals,
                                  size_t length,
                                  double threshold,
                                  struct twocut_priced *priced);

// As `twocut_improve`, but finds the best column, which can take far longer. `options` may be null.
enum twocut_status twocut_price(struct twocut_pricer *pricer,
                                const double *duals,
                                size_t length,
                                const struct twocut_price_options *options,
                                struct twocut_priced *priced);

// As `twocut_price`, but returns none of the columns in `exclude`. That holds `exclude_length` counts:
// one per item, column after column. The bound holds for all other columns.
enum twocut_status twocut_price_excluding(struct twocut_pricer *pricer,
                                          const double *duals,
                                          size_t length,
                                          const struct twocut_price_options *options,
                                          const uint64_t *exclude,
                                          size_t exclude_length,
                                          struct twocut_priced *priced);

// Fills the caller's array, one entry per item, with a column of the last call.
enum twocut_status twocut_pricer_column(const struct twocut_pricer *pricer,
                                        size_t column,
                                        uint64_t *counts,
                                        size_t length);

// Fills the caller's array, whose length is the sum of that column.
enum twocut_status twocut_pricer_placements(const struct twocut_pricer *pricer,
                                            size_t column,
                                            struct twocut_placement *placements,
                                            size_t length);

// Gives the way that a column's strips run: `TWOCUT_ALONG_LENGTH` or `TWOCUT_ALONG_WIDTH`.
enum twocut_status twocut_pricer_first_cut(const struct twocut_pricer *pricer,
                                           size_t column,
                                           int32_t *way);

// Gives a column's cut tree, as `twocut_solution_tree` does.
enum twocut_status twocut_pricer_tree(const struct twocut_pricer *pricer,
                                      size_t column,
                                      struct twocut_panel *panels,
                                      size_t *length);

// Frees a pricer. It may be null.
void twocut_pricer_free(struct twocut_pricer *pricer);

// Finds the most valuable pattern for an instance with one sheet or bar. The caller frees the solution with
// `twocut_solution_free`.
enum twocut_status twocut_solve(const struct twocut_instance *instance,
                                const struct twocut_options *options,
                                struct twocut_solution **solution);

// Fills the caller's summary.
enum twocut_status twocut_solution_summarize(const struct twocut_solution *solution,
                                             struct twocut_solution_summary *summary);

// Gives the solution's outcome.
enum twocut_status twocut_solution_outcome(const struct twocut_solution *solution,
                                           enum twocut_outcome *outcome);

// Fills the caller's array, one entry per item, with the pieces of each.
enum twocut_status twocut_solution_counts(const struct twocut_solution *solution,
                                          uint64_t *counts,
                                          size_t length);

// Fills the caller's array, whose length is the summary's `pieces`.
enum twocut_status twocut_solution_placements(const struct twocut_solution *solution,
                                              struct twocut_placement *placements,
                                              size_t length);

// Gives the cut tree, each panel before those inside it. With null for `panels` it sets `length`, and
// otherwise it fills the caller's array of that length.
enum twocut_status twocut_solution_tree(const struct twocut_solution *solution,
                                        struct twocut_panel *panels,
                                        size_t *length);

// Frees a solution. It may be null.
void twocut_solution_free(struct twocut_solution *solution);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* TWOCUT_H */
