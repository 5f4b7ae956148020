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
 * Threads. Each search thread creates a state of its own, and proposes with it and destroys it on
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

/* Borrowed until `propose` returns. */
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

/* Borrowed until the next `evaluate`, or until `propose` returns. */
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

/* Valid during one call of `propose`, on its thread. Pass `host` to each function. */
typedef struct {
    uint32_t size;
    void *host;
    const BookscanInstance *instance;
    const BookscanSchedule *(*schedule)(void *host);
    /* 64 random bits. Use no other source, so that a seed reproduces a run. */
    uint64_t (*random)(void *host);
    /* Returns 1 and sets `change` to what the edits would add to the score, or 0 if invalid. */
    uint32_t (*evaluate)(void *host, const BookscanEdit *edits, uint32_t count, int64_t *change);
    /* Appends a copy of the edits to this try's proposal. Submitting none passes. */
    void (*submit)(void *host, const BookscanEdit *edits, uint32_t count);
    /* Disables the move for the rest of the run. The message is copied. */
    void (*fail)(void *host, const char *message);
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
    const char *name; /* letters, digits and underscores; unique among all moves */
    const char *description;
    double weight; /* the default; the built-in moves add up to 100 */
    /* Optional. `values` has one for each parameter, and is borrowed for this call. */
    void *(*create)(const double *values);
    /* Optional. Called once with what `create` returned. */
    void (*destroy)(void *state);
    /* One try. `state` is what `create` returned, or NULL without it. */
    void (*propose)(void *state, const BookscanContext *context);
} BookscanMove;

typedef struct {
    uint32_t abi_version; /* BOOKSCAN_ABI_VERSION; the host reads this before anything else */
    uint32_t size;
    const char *name; /* letters, digits and underscores; unique among plugins */
    const BookscanMove *moves;
    uint32_t move_count;
} BookscanPlugin;

/* Called on any thread. The result must stay valid and unchanged while the library is loaded. */
BOOKSCAN_EXPORT const BookscanPlugin *bookscan_plugin(void);

#ifdef __cplusplus
}
#endif
#endif
