/* The bookscan plugin ABI, version 1.
 *
 * A plugin is a shared library that exports one function, bookscan_plugin().
 *
 * Growth. A struct with a `size` may gain fields at its end. Set `size` to its sizeof; the host
 * steps through arrays by it. Nothing else changes within an ABI version.
 *
 * Ownership. Each side frees only what it allocated. Strings are UTF-8 and end in a zero byte.
 * No exception, panic or longjmp may leave a plugin's function.
 *
 * Operators. A move is a BookscanMove. The other four kinds, and a whole algorithm, are each a
 * BookscanOperator. What is marked "since 1.1" or "since 1.2" needs that bookscan: an older one has
 * a smaller context `size`.
 *
 * Threads. Each search thread creates a state of its own, and works with it and destroys it on
 * that thread. Several threads do so at once, so keep no mutable globals.
 */
#ifndef BOOKSCAN_PLUGIN_H
#define BOOKSCAN_PLUGIN_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define BOOKSCAN_ABI_VERSION 1u
#define BOOKSCAN_NONE UINT32_MAX

#ifdef _WIN32
#define BOOKSCAN_EXPORT __declspec(dllexport)
#else
#define BOOKSCAN_EXPORT __attribute__((visibility("default")))
#endif

enum {                 /* first            second */
    BOOKSCAN_INSERT,   /* position         an unsigned library */
    BOOKSCAN_REMOVE,   /* position         unused */
    BOOKSCAN_REPLACE,  /* position         an unsigned library */
    BOOKSCAN_SWAP,     /* position         position */
    BOOKSCAN_RELOCATE, /* old position     new position */
    BOOKSCAN_SHIP,     /* signed library   a book that it holds and does not ship */
    BOOKSCAN_DROP      /* a shipped book   unused */
};

/* Positions count from 0, in the order as earlier edits left it. This struct never grows. */
typedef struct {
    uint32_t kind;
    uint32_t first;
    uint32_t second;
} BookscanEdit;

/* Borrowed until the operator's function returns. */
typedef struct {
    uint32_t size;
    uint32_t days;
    uint32_t book_count;
    uint32_t library_count;
    const uint32_t *scores;        /* by book */
    const uint32_t *signup_days;   /* by library */
    const uint32_t *books_per_day; /* by library */
    const uint32_t *book_starts;   /* library_count + 1 indexes into `books` */
    const uint32_t *books;         /* each library's books, best first */
    const uint32_t *holder_starts; /* book_count + 1 indexes into `holders` */
    const uint32_t *holders;       /* each book's holders, by id */
} BookscanInstance;

/* Borrowed until the next `evaluate`, `apply`, `append`, `undo` or `best_books`, or a function of
 * BookscanSearch, or until the operator's function returns. It shows all that has been done to the draft. */
typedef struct {
    uint32_t size;
    uint32_t signed_count;
    uint64_t score;
    const uint32_t *order;          /* by position: the library */
    const uint32_t *ready_days;     /* by position: its first day of shipping */
    const uint32_t *positions;      /* by library, or BOOKSCAN_NONE */
    const uint32_t *shipped_counts; /* by library */
    const uint64_t *shipped_scores; /* by library */
    const uint32_t *shippers;       /* by book: the library, or BOOKSCAN_NONE */
} BookscanSchedule;

enum {
    BOOKSCAN_FIRST_CALL, /* there has been no proposal yet */
    BOOKSCAN_PASSED,     /* it changed nothing */
    BOOKSCAN_INVALID,    /* one of its edits was invalid */
    BOOKSCAN_REJECTED,   /* it was scored, and undone */
    BOOKSCAN_KEPT        /* the search went on from it */
};

/* What became of an operator's last proposal. A perturbation and a crossover are judged after the
 * climb that follows: against the home base, and against the better parent. It never grows. */
typedef struct {
    uint32_t verdict;
    uint32_t is_new_best; /* it beat the best score that this thread had seen */
    int64_t change;       /* what keeping it added to the score; 0 unless it was kept */
} BookscanOutcome;

/* Valid during one call of an operator, on its thread. Pass `host` to each function. */
typedef struct {
    uint32_t size;
    void *host;
    const BookscanInstance *instance;
    const BookscanSchedule *(*schedule)(void *host);
    /* 64 random bits. Use no other source, so that a seed reproduces a run. */
    uint64_t (*random)(void *host);
    /* Returns 1 and sets `change` to what the edits would add to the score, or 0 if invalid. */
    uint32_t (*evaluate)(void *host, const BookscanEdit *edits, uint32_t count, int64_t *change);
    /* Moves only: appends a copy of the edits to this try's proposal, after the draft. */
    void (*submit)(void *host, const BookscanEdit *edits, uint32_t count);
    /* Disables the operator for the rest of the run. The message is copied. */
    void (*fail)(void *host, const char *message);

    /* Since 1.1. The draft is a schedule to work on. What is on it when the operator returns is
     * the operator's proposal. An acceptance may only read it. */

    /* As `evaluate`, but valid edits stay on the draft. `change` may be NULL. */
    uint32_t (*apply)(void *host, const BookscanEdit *edits, uint32_t count, int64_t *change);
    /* Signs a library last and returns 1; or 0 if it is signed already or would ship nothing. */
    uint32_t (*append)(void *host, uint32_t library);
    /* The score of the best unscanned books that an unsigned library would ship at a position;
     * BOOKSCAN_NONE stands for the end. What later libraries would lose is not counted. */
    uint64_t (*gain)(void *host, uint32_t position, uint32_t library);
    /* The score of the books that a library ships and no other signed library holds. */
    uint64_t (*loss)(void *host, uint32_t library);
    /* `undo` takes back all that was done to the draft after `mark`, in the same call. */
    uint32_t (*mark)(void *host);
    void (*undo)(void *host, uint32_t mark);
    /* 1 once the run, or the construction's time, is over. Only long loops need to ask. */
    uint32_t (*should_stop)(void *host);
    double progress;     /* from 0 to 1: by iterations if the run has such a limit, else by time */
    uint64_t best_score; /* that this thread has seen */
    BookscanOutcome last_outcome;

    /* Since 1.2. Makes the draft sign these libraries in this order, with exactly the best books for
     * it. Returns 1 and sets `score`, which may be NULL; or 0 if a library is unknown or repeated. */
    uint32_t (*best_books)(void *host, const uint32_t *order, uint32_t count, uint64_t *score);
    /* The same answer, with the draft left as it is. */
    uint32_t (*score_of_order)(void *host, const uint32_t *order, uint32_t count, uint64_t *score);
} BookscanContext;

enum { BOOKSCAN_INTEGER, BOOKSCAN_REAL, BOOKSCAN_FLAG };

typedef struct {
    uint32_t size;
    uint32_t kind;
    const char *name; /* letters, digits and underscores; not "weight" */
    const char *help;
    double default_value; /* a flag is 0 or 1 */
    double min;
    double max;
} BookscanParameter;

typedef struct {
    uint32_t size;
    uint32_t parameter_count;
    const BookscanParameter *parameters;
    const char *name; /* letters, digits and underscores; unique among all operators */
    const char *description;
    double weight; /* the default; the built-in moves add up to 100 */
    /* Optional. `values` has one for each parameter, and is borrowed for this call. */
    void *(*create)(const double *values);
    /* Optional. Called once with what `create` returned. */
    void (*destroy)(void *state);
    /* One try. `state` is what `create` returned, or NULL without it. */
    void (*propose)(void *state, const BookscanContext *context);
} BookscanMove;

/* A new schedule that an acceptance is asked about. */
typedef struct {
    uint32_t size;
    uint32_t is_home_base;  /* 1 if it would become ILS's home base, 0 if a move made it */
    uint64_t current_score; /* of the schedule that it would replace */
    uint64_t new_score;
} BookscanCandidate;

/* The signup orders of a crossover's parents. Either may be empty. */
typedef struct {
    uint32_t size;
    uint32_t first_count;
    uint32_t second_count;
    const uint32_t *first;
    const uint32_t *second;
} BookscanParents;

/* As the name of a move: one that is drawn by the weights of the settings. */
#define BOOKSCAN_ANY_MOVE "any_move"

/* Since 1.2. What an algorithm can do besides. Pass the context's `host` to each function. Operators
 * are named as in the settings, and a name that nothing has fails the run. */
typedef struct {
    uint32_t size;
    /* Returns 1 if there is to be another iteration, and counts it. The run's limits, Pause and Stop
     * take effect here. A long iteration should also ask the context's `should_stop`. */
    uint32_t (*next_iteration)(void *host);
    /* Takes the draft as the current schedule, better or worse; the host remembers the best. Earlier
     * marks then mean nothing. The draft is also reported when `run` returns. */
    void (*report)(void *host);
    /* Calls a move, a perturbation or a construction on the draft. Returns 1 if that changed it. */
    uint32_t (*call)(void *host, const char *name);
    /* Tries a move once. A change that leaves `at_least` this score stays, and 1 is returned. */
    uint32_t (*try_move)(void *host, const char *name, uint64_t at_least);
    /* Has a crossover replace the draft with a child. */
    void (*cross)(void *host, const char *name, const BookscanParents *parents);
    /* Asks an acceptance about the draft. */
    uint32_t (*accepts)(void *host, const char *name, const BookscanCandidate *candidate);
    /* The context's fields of these names are those of the run's start. These are the present ones. */
    double (*progress)(void *host);
    uint64_t (*best_score)(void *host);
} BookscanSearch;

/* Fields up to `destroy` are as in BookscanMove. Set exactly one of the five functions after it. */
typedef struct {
    uint32_t size;
    uint32_t parameter_count;
    const BookscanParameter *parameters;
    const char *name;
    const char *description;
    void *(*create)(const double *values);
    void (*destroy)(void *state);
    /* A construction fills the draft, which starts empty. */
    void (*construct)(void *state, const BookscanContext *context);
    /* A perturbation changes the draft, which starts as ILS's home base. */
    void (*perturb)(void *state, const BookscanContext *context);
    /* An acceptance returns 1 for yes. The context shows the new schedule. */
    uint32_t (*accept)(void *state, const BookscanContext *context,
                       const BookscanCandidate *candidate);
    /* A crossover fills the draft, which starts empty. */
    void (*cross)(void *state, const BookscanContext *context, const BookscanParents *parents);
    /* 1 promises that `accept` never takes a lower score, so losing moves are scored less. */
    uint32_t never_accepts_worse;
    /* Since 1.2. An algorithm is called once on each thread, and searches for the whole run. The
     * draft starts empty, or as the schedule that the user continues from. */
    void (*run)(void *state, const BookscanContext *context, const BookscanSearch *search);
} BookscanOperator;

typedef struct {
    uint32_t abi_version; /* BOOKSCAN_ABI_VERSION; the host reads this before anything else */
    uint32_t size;
    const char *name; /* letters, digits and underscores; unique among plugins */
    const BookscanMove *moves;
    uint32_t move_count;
    /* Since 1.1. */
    const BookscanOperator *operators;
    uint32_t operator_count;
} BookscanPlugin;

/* Called on any thread. The result must stay valid and unchanged while the library is loaded. */
BOOKSCAN_EXPORT const BookscanPlugin *bookscan_plugin(void);

#ifdef __cplusplus
}
#endif
#endif
