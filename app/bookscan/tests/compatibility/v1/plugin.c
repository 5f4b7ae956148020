/* Reads every field and calls every function of ABI version 1, and fails if anything is amiss. */
#include <stdlib.h>

#include "bookscan_plugin.h"

static void *create(const double *values) {
    return values[0] >= 1 && values[0] <= 9 && values[1] >= 0 && values[2] <= 1 ? malloc(1) : NULL;
}

static int is_consistent(const BookscanInstance *instance, const BookscanSchedule *schedule) {
    uint64_t day = 0, total = 0;
    for (uint32_t position = 0; position < schedule->signed_count; position++) {
        uint32_t library = schedule->order[position], count = 0;
        uint64_t score = 0;
        day += instance->signup_days[library];
        for (uint32_t at = instance->book_starts[library]; at < instance->book_starts[library + 1]; at++) {
            uint32_t book = instance->books[at], holders = 0;
            for (uint32_t other = instance->holder_starts[book]; other < instance->holder_starts[book + 1]; other++)
                holders += instance->holders[other] == library;
            if (holders != 1 || book >= instance->book_count) return 0;
            if (schedule->shippers[book] == library) count++, score += instance->scores[book];
        }
        if (library >= instance->library_count || schedule->positions[library] != position) return 0;
        if (schedule->ready_days[position] != day || count > (instance->days - day) * instance->books_per_day[library]) return 0;
        if (schedule->shipped_counts[library] != count || schedule->shipped_scores[library] != score) return 0;
        total += score;
    }
    return total == schedule->score;
}

static void propose(void *state, const BookscanContext *context) {
    const BookscanSchedule *schedule = context->schedule(context->host);
    int is_whole = context->size >= sizeof *context && context->instance->size >= sizeof *context->instance && schedule->size >= sizeof *schedule;
    if (!state || !is_whole || !is_consistent(context->instance, schedule)) return context->fail(context->host, "fields");
    if (schedule->signed_count < 2 || schedule->shipped_counts[schedule->order[0]] == 0) return;
    uint32_t first = schedule->order[0], second = schedule->order[1], book = 0;
    while (schedule->shippers[book] != first) book++;
    /* Together these change nothing, but only if each kind means what it did. */
    BookscanEdit edits[] = {
        {BOOKSCAN_SWAP, 0, 1}, {BOOKSCAN_RELOCATE, 1, 0}, {BOOKSCAN_REMOVE, 1, 0}, {BOOKSCAN_REPLACE, 0, second},
        {BOOKSCAN_INSERT, 0, first}, {BOOKSCAN_DROP, book, 0}, {BOOKSCAN_SHIP, first, book},
    };
    int64_t change = -1;
    if (!context->evaluate(context->host, edits, 5, &change) || !context->evaluate(context->host, edits + 5, 2, &change) || change < 0)
        return context->fail(context->host, "edits");
    context->submit(context->host, &edits[context->random(context->host) & 1], 1);
}

const BookscanPlugin *bookscan_plugin(void) {
    static const BookscanParameter parameters[] = {
        {sizeof(BookscanParameter), BOOKSCAN_INTEGER, "count", "", 3, 1, 9},
        {sizeof(BookscanParameter), BOOKSCAN_REAL, "share", "", 0.5, 0, 1},
        {sizeof(BookscanParameter), BOOKSCAN_FLAG, "eager", "", 1, 0, 1},
    };
    static const BookscanMove move = {sizeof move, 3, parameters, "audit", "", 1, create, free, propose};
    static const BookscanPlugin plugin = {BOOKSCAN_ABI_VERSION, sizeof plugin, "first_abi", &move, 1};
    return &plugin;
}
