/* A bookscan plugin. bookscan_plugin.h documents all that an operator can see and do, and how it
 * declares parameters and keeps a state. */
#include "bookscan_plugin.h"

/* A random number from 0 up to, but not including, `count`. */
static uint32_t below(const BookscanContext *context, uint32_t count) {
    return (uint32_t)(((context->random(context->host) >> 32) * count) >> 32);
}

static void propose(void *state, const BookscanContext *context) {
    (void)state;
    /* Submitting nothing passes. The first library cannot move up, and there may be none. */
    uint32_t from = below(context, context->schedule(context->host)->signed_count);
    if (from == 0) return;
    BookscanEdit edit = {BOOKSCAN_RELOCATE, from, below(context, from)};
    context->submit(context->host, &edit, 1);
}

static const BookscanMove moves[] = {{
    .size = sizeof(BookscanMove),
    .name = "my_operator",
    .description = "Signs a library earlier.",
    .weight = 10,
    .propose = propose,
}};

const BookscanPlugin *bookscan_plugin(void) {
    static const BookscanPlugin plugin = {
        .abi_version = BOOKSCAN_ABI_VERSION,
        .size = sizeof(BookscanPlugin),
        .name = "my_operator",
        .moves = moves,
        .move_count = 1,
    };
    return &plugin;
}
