-- Version 1 of the history. Times are milliseconds since 1970, and paths are the system's bytes.

-- Each content once, whoever refers to it. The cap drops those that were used longest ago.
CREATE TABLE copies (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    sha256 BLOB NOT NULL UNIQUE,
    bytes INTEGER NOT NULL,
    used INTEGER NOT NULL
);
CREATE INDEX copies_by_use ON copies (used);
-- Apart from the above, so that marking a copy as used does not rewrite it.
CREATE TABLE contents (
    copy INTEGER PRIMARY KEY REFERENCES copies ON DELETE CASCADE,
    content BLOB NOT NULL
);

CREATE TABLE instances (
    fingerprint TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    path BLOB,
    bound INTEGER,
    -- The version of bookscan that proved the bound.
    proved_by TEXT
) WITHOUT ROWID;

-- One for each instance, and beside it any imported schedule that has not been judged yet.
CREATE TABLE bests (
    fingerprint TEXT NOT NULL,
    copy INTEGER NOT NULL REFERENCES copies,
    score INTEGER,
    label TEXT NOT NULL,
    PRIMARY KEY (fingerprint, copy)
) WITHOUT ROWID;
CREATE INDEX bests_by_copy ON bests (copy);

CREATE TABLE sources (
    id INTEGER PRIMARY KEY,
    kind TEXT NOT NULL,
    -- A folder's or an archive's path, or a solver's name.
    key BLOB NOT NULL,
    name TEXT NOT NULL,
    UNIQUE (kind, key)
);

CREATE TABLE versions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    source INTEGER NOT NULL REFERENCES sources,
    number INTEGER NOT NULL,
    -- The user's name for it.
    name TEXT,
    -- How it came about, such as a run's limit and seed.
    note TEXT NOT NULL,
    time INTEGER NOT NULL,
    UNIQUE (source, number)
);

CREATE TABLE results (
    version INTEGER NOT NULL REFERENCES versions ON DELETE CASCADE,
    fingerprint TEXT NOT NULL,
    -- NULL for a run that failed.
    score INTEGER,
    -- A hash of the schedule, however its file was spelled.
    digest INTEGER NOT NULL,
    -- The copy may have been dropped since.
    copy INTEGER,
    path BLOB,
    -- Whether it is a file that bookscan put into the user's folder.
    is_ours INTEGER NOT NULL,
    PRIMARY KEY (version, fingerprint)
) WITHOUT ROWID;
CREATE INDEX results_by_instance ON results (fingerprint);
CREATE INDEX results_by_copy ON results (copy);

-- One command, or one save in the window.
CREATE TABLE operations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    label TEXT NOT NULL,
    time INTEGER NOT NULL,
    is_undo INTEGER NOT NULL,
    is_reversed INTEGER NOT NULL
);

-- Written before the file is touched. A state is NULL for nothing, empty for a folder, and otherwise
-- the SHA-256 of a file.
CREATE TABLE changes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    operation INTEGER NOT NULL REFERENCES operations ON DELETE CASCADE,
    path BLOB NOT NULL,
    old_state BLOB,
    new_state BLOB,
    -- In nanoseconds since 1970.
    old_modified INTEGER,
    -- Where the old content is, if the history could not take it.
    kept_beside BLOB
);
CREATE INDEX changes_by_operation ON changes (operation);
CREATE INDEX changes_by_path ON changes (path);
CREATE INDEX changes_by_old_state ON changes (old_state);

-- The files of an earlier release's store that have been read, and their state then.
CREATE TABLE imports (fingerprint TEXT PRIMARY KEY, state TEXT NOT NULL) WITHOUT ROWID;
