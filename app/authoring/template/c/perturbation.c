/* A bookscan plugin. bookscan_plugin.h documents all that an operator can see and do, and how it
 * declares parameters and keeps a state. */
#include "bookscan_plugin.h"

/* A random number from 0 up to, but not including, `count`. */
static uint32_t below(const BookscanContext *context, uint32_t count) {
    return (uint32_t)(((context->random(context->host) >> 32) * count) >> 32);
}

enum { SWAPS = 3 };

static void perturb(void *state, const BookscanContext *context) {
    (void)state;
    for (int done = 0; done < SWAPS; done++) {
        /* Ask again after each edit: a library that is pushed past the deadline is unsigned. */
        uint32_t count = context->schedule(context->host)->signed_count;
        if (count < 2) return;
        uint32_t first = below(context, count), second = below(context, count);
        BookscanEdit edit = {BOOKSCAN_SWAP, first, second};
        context->apply(context->host, &edit, 1, 0);
    }
}

static const BookscanOperator operators[] = {{
    .size = sizeof(BookscanOperator),
    .name = "my_operator",
    .description = "Swaps a few libraries at random.",
    .perturb = perturb,
}};

const BookscanPlugin *bookscan_plugin(void) {
    static const BookscanPlugin plugin = {
        .abi_version = BOOKSCAN_ABI_VERSION,
        .size = sizeof(BookscanPlugin),
        .name = "my_operator",
        .operators = operators,
        .operator_count = 1,
    };
    return &plugin;
}
