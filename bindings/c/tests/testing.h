/* What the test programs share. */
#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <twocut.h>

#define OK(call) assert((call) == TWOCUT_OK)
/* The call has this status, and its cause has these words. */
#define FAILS(call, status, words) assert((call) == (status) && strstr(twocut_last_error(), words))
#define COUNT(array) (sizeof(array) / sizeof *(array))

static inline twocut_instance *instance_of(uint64_t length, uint64_t width,
                                           const twocut_item *items, size_t count) {
    const twocut_sheet sheet = {length, width, 1, TWOCUT_UNLIMITED};
    twocut_instance *instance;
    OK(twocut_instance_new(&sheet, 1, items, count, &instance));
    return instance;
}

/* The paper's small example. With the strips along the length its optimum is 9886. */
static inline twocut_instance *vianna(void) {
    const twocut_item items[] = {
        {33, 14, 8, TWOCUT_AREA, 0}, {20, 38, 4, TWOCUT_AREA, 0}, {15, 43, 4, TWOCUT_AREA, 0},
        {40, 43, 3, TWOCUT_AREA, 0}, {31, 44, 3, TWOCUT_AREA, 0},
    };
    return instance_of(100, 100, items, COUNT(items));
}
