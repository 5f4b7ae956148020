/* A bookscan plugin. bookscan_plugin.h documents all that an algorithm can see and do, and how it
 * declares parameters and keeps a state. */
#include "bookscan_plugin.h"

static void run(void *state, const BookscanContext *context, const BookscanSearch *search) {
    (void)state;
    void *host = context->host;
    /* The draft is empty, unless the user continues from a schedule. */
    if (context->schedule(host)->signed_count == 0) {
        search->call(host, "efficiency");
        search->report(host);
    }
    while (search->next_iteration(host)) {
        /* Or make edits of your own with `apply`, or try a whole order with `best_books`. */
        if (search->try_move(host, BOOKSCAN_ANY_MOVE, context->schedule(host)->score)) {
            search->report(host);
        }
    }
}

static const BookscanOperator operators[] = {{
    .size = sizeof(BookscanOperator),
    .name = "my_operator",
    .description = "Climbs from a greedy schedule with the paper's moves.",
    .run = run,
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
