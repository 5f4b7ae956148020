/* A bookscan plugin. bookscan_plugin.h documents all that an operator can see and do, and how it
 * declares parameters and keeps a state. */
#include "bookscan_plugin.h"

static void construct(void *state, const BookscanContext *context) {
    (void)state;
    while (!context->should_stop(context->host)) {
        uint32_t best = BOOKSCAN_NONE;
        uint64_t most = 0;
        for (uint32_t library = 0; library < context->instance->library_count; library++) {
            uint64_t gain = context->gain(context->host, BOOKSCAN_NONE, library);
            if (gain > most) {
                best = library;
                most = gain;
            }
        }
        if (best == BOOKSCAN_NONE) return;
        context->append(context->host, best);
    }
}

static const BookscanOperator operators[] = {{
    .size = sizeof(BookscanOperator),
    .name = "my_operator",
    .description = "Signs the library that adds most, again and again.",
    .construct = construct,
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
