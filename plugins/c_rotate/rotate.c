/* A plugin in plain C. It rotates a short run of the order, whichever way scores more.
 *
 *   cc -shared -fPIC -O2 -I ../../plugin-api/include rotate.c -o libbookscan_c_rotate.so
 */
#include <stdlib.h>

#include "bookscan_plugin.h"

typedef struct {
    uint32_t longest;
} Rotate;

static void *create(const double *values) {
    Rotate *rotate = malloc(sizeof *rotate);
    if (rotate) rotate->longest = (uint32_t)values[0];
    return rotate;
}

static uint32_t below(const BookscanContext *context, uint32_t count) {
    return (uint32_t)(((context->random(context->host) >> 32) * count) >> 32);
}

static void propose(void *state, const BookscanContext *context) {
    const Rotate *rotate = state;
    if (!rotate) {
        context->fail(context->host, "out of memory");
        return;
    }
    /* Copy what is needed: the schedule is borrowed only until the first evaluation. */
    uint32_t count = context->schedule(context->host)->signed_count;
    if (count < 2) return;
    uint32_t longest = rotate->longest < count ? rotate->longest : count;
    uint32_t length = 2 + below(context, longest - 1);
    uint32_t first = below(context, count - length + 1), last = first + length - 1;

    BookscanEdit ways[2] = {{BOOKSCAN_RELOCATE, first, last}, {BOOKSCAN_RELOCATE, last, first}};
    int64_t changes[2];
    for (int way = 0; way < 2; way++) {
        if (!context->evaluate(context->host, &ways[way], 1, &changes[way])) return;
    }
    context->submit(context->host, &ways[changes[1] > changes[0]], 1);
}

static const BookscanParameter parameters[] = {{
    .size = sizeof(BookscanParameter),
    .kind = BOOKSCAN_INTEGER,
    .name = "longest",
    .help = "The most libraries in a run.",
    .default_value = 6,
    .min = 2,
    .max = 100,
}};

static const BookscanMove moves[] = {{
    .size = sizeof(BookscanMove),
    .parameter_count = 1,
    .parameters = parameters,
    .name = "rotate",
    .description = "Rotates a short run of the order, whichever way scores more.",
    .weight = 10,
    .create = create,
    .destroy = free,
    .propose = propose,
}};

const BookscanPlugin *bookscan_plugin(void) {
    static const BookscanPlugin plugin = {
        .abi_version = BOOKSCAN_ABI_VERSION,
        .size = sizeof(BookscanPlugin),
        .name = "c_rotate",
        .moves = moves,
        .move_count = 1,
    };
    return &plugin;
}
