/* A bookscan plugin. bookscan_plugin.h documents all that an operator can see and do, and how it
 * declares parameters and keeps a state. */
#include "bookscan_plugin.h"

/* A random number from 0 up to, but not including, `count`. */
static uint32_t below(const BookscanContext *context, uint32_t count) {
    return (uint32_t)(((context->random(context->host) >> 32) * count) >> 32);
}

static void cross(void *state, const BookscanContext *context, const BookscanParents *parents) {
    (void)state;
    uint32_t cut = below(context, parents->first_count + 1);
    /* `append` passes over a library that is signed already, or would ship nothing. */
    for (uint32_t at = 0; at < cut; at++) context->append(context->host, parents->first[at]);
    for (uint32_t at = 0; at < parents->second_count; at++) {
        context->append(context->host, parents->second[at]);
    }
}

static const BookscanOperator operators[] = {{
    .size = sizeof(BookscanOperator),
    .name = "my_operator",
    .description = "Starts as one parent does, and goes on in the other's order.",
    .cross = cross,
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
