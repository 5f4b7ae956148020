/* A bookscan plugin. bookscan_plugin.h documents all that an operator can see and do, and how it
 * declares parameters and keeps a state. */
#include "bookscan_plugin.h"

/* The first limit, as a share of the score. */
static const double SHARE = 0.00002;

static uint32_t accepts(void *state, const BookscanContext *context,
                        const BookscanCandidate *candidate) {
    (void)state;
    double current = (double)candidate->current_score;
    return (double)candidate->new_score >= current - SHARE * current * (1 - context->progress);
}

static const BookscanOperator operators[] = {{
    .size = sizeof(BookscanOperator),
    .name = "my_operator",
    .description = "Accepts a small loss, and less of one as the run goes on.",
    .accept = accepts,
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
