/* One operator of each kind, which together use every field that bookscan 1.1 added to the ABI.
 * An operator fails if the host breaks a promise of the header. */
#include <stdlib.h>

#include "bookscan_plugin.h"

#define REQUIRE(promise) \
    if (!(promise)) context->fail(context->host, #promise)

static const BookscanSchedule *draft(const BookscanContext *context) {
    return context->schedule(context->host);
}

static void construct(void *state, const BookscanContext *context) {
    REQUIRE(context->size >= sizeof *context);
    REQUIRE(draft(context)->signed_count == 0);
    for (uint32_t library = 0; library < context->instance->library_count; library++) {
        if (context->should_stop(context->host)) return;
        uint64_t before = draft(context)->score;
        uint64_t gain = context->gain(context->host, BOOKSCAN_NONE, library);
        if (gain > 0) REQUIRE(context->append(context->host, library));
        REQUIRE(draft(context)->score == before + gain);
    }
}

/* Tries the order without one library, takes that back, and moves the library to the front. */
static void propose(void *state, const BookscanContext *context) {
    BookscanOutcome last = context->last_outcome;
    REQUIRE(last.verdict <= BOOKSCAN_KEPT && last.verdict != BOOKSCAN_INVALID);
    REQUIRE(last.verdict == BOOKSCAN_KEPT || (last.change == 0 && !last.is_new_best));
    uint32_t count = draft(context)->signed_count;
    if (count < 2) return;
    uint32_t position = 1 + context->random(context->host) % (count - 1);
    uint32_t library = draft(context)->order[position];
    REQUIRE(context->loss(context->host, library) <= draft(context)->shipped_scores[library]);

    uint64_t before = draft(context)->score;
    uint32_t mark = context->mark(context->host);
    int64_t change;
    REQUIRE(context->apply(context->host, &(BookscanEdit){BOOKSCAN_REMOVE, position, 0}, 1, &change));
    REQUIRE(draft(context)->score == before + change);
    context->undo(context->host, mark);
    REQUIRE(draft(context)->score == before);
    context->apply(context->host, &(BookscanEdit){BOOKSCAN_RELOCATE, position, 0}, 1, NULL);
}

static void *create_count(const double *values) {
    uint32_t *count = malloc(sizeof *count);
    if (count) *count = (uint32_t)values[0];
    return count;
}

static void perturb(void *state, const BookscanContext *context) {
    REQUIRE(state != NULL);
    for (uint32_t left = state ? *(uint32_t *)state : 0; left > 0; left--) {
        uint32_t count = draft(context)->signed_count;
        if (count == 0) return;
        BookscanEdit edit = {BOOKSCAN_REMOVE, context->random(context->host) % count, 0};
        REQUIRE(context->apply(context->host, &edit, 1, NULL));
    }
}

static uint32_t accept(void *state, const BookscanContext *context, const BookscanCandidate *candidate) {
    REQUIRE(candidate->size >= sizeof *candidate && candidate->is_home_base <= 1);
    REQUIRE(context->progress >= 0 && context->progress <= 1);
    REQUIRE(draft(context)->score == candidate->new_score);
    uint64_t slack = (uint64_t)((1 - context->progress) * context->best_score / 1000);
    return candidate->new_score >= candidate->current_score ||
           candidate->new_score + slack >= context->best_score;
}

static void cross(void *state, const BookscanContext *context, const BookscanParents *parents) {
    REQUIRE(parents->size >= sizeof *parents && draft(context)->signed_count == 0);
    for (uint32_t i = 0; i < parents->first_count / 2; i++) context->append(context->host, parents->first[i]);
    for (uint32_t i = 0; i < parents->second_count; i++) context->append(context->host, parents->second[i]);
}

const BookscanPlugin *bookscan_plugin(void) {
    static const BookscanParameter count = {sizeof count, BOOKSCAN_INTEGER, "count", "Libraries to remove.", 2, 1, 9};
    static const BookscanMove move = {.size = sizeof move, .name = "frozen_move", .weight = 10, .propose = propose};
    static const BookscanOperator operators[] = {
        {.size = sizeof *operators, .name = "frozen_construction", .construct = construct},
        {.size = sizeof *operators, .name = "frozen_perturbation", .perturb = perturb,
         .parameters = &count, .parameter_count = 1, .create = create_count, .destroy = free},
        {.size = sizeof *operators, .name = "frozen_acceptance", .accept = accept},
        {.size = sizeof *operators, .name = "frozen_crossover", .cross = cross},
    };
    static const BookscanPlugin plugin = {BOOKSCAN_ABI_VERSION, sizeof plugin, "frozen", &move, 1, operators, 4};
    return &plugin;
}
