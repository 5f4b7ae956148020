//! Opens the SQLite file, and converts what goes in and out of it.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use bookscan_files::{self as files, FileError};
use rusqlite::types::FromSql;
use rusqlite::{Connection, ErrorCode, OpenFlags, TransactionBehavior};

/// The version of the history's format.
const VERSION: u32 = 1;
const SCHEMA: &str = include_str!("schema.sql");
/// Most of the file is schedules of some hundred kilobytes, which larger pages write sooner.
const PAGE_BYTES: u32 = 8192;

/// Why the history cannot do something.
#[derive(Debug, thiserror::Error)]
pub enum HistoryError {
    /// There is no user's folder.
    #[error("there is no folder for the history; set BOOKSCAN_HOME")]
    NoHome,
    /// Another program holds its lock.
    #[error("the history is locked by another program")]
    Locked,
    /// SQLite cannot make sense of it.
    #[error("the history is damaged")]
    Damaged,
    /// Its version is above ours.
    #[error("the history is from a newer bookscan, and is left alone")]
    Newer,
    /// The cap leaves no room, or the file is too large for any.
    #[error("the history has no room for it")]
    Full,
    /// It does not hold what was asked for.
    #[error("{0}")]
    Missing(String),
    /// A file or folder cannot be used.
    #[error(transparent)]
    File(#[from] FileError),
    /// Anything else, in SQLite's words.
    #[error("the history cannot be used: {0}")]
    Other(String),
}

impl From<rusqlite::Error> for HistoryError {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => Self::Locked,
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => Self::Damaged,
            _ => Self::Other(error.to_string()),
        }
    }
}

pub type Result<T> = std::result::Result<T, HistoryError>;

/// Opens the file, and makes it if need be.
pub fn open(path: &Path, longest_wait: Duration) -> Result<Connection> {
    files::create_folder(files::folder_of(path))?;
    // Without the flag for URIs, so that a folder called `file:` is only a folder.
    let flags = OpenFlags::default().difference(OpenFlags::SQLITE_OPEN_URI);
    let mut connection = Connection::open_with_flags(files::absolute(path), flags)?;
    connection.busy_timeout(longest_wait)?;
    // The journal stays SQLite's default, the rollback journal, since WAL fails on network drives.
    connection.pragma_update(None, "foreign_keys", true)?;
    if version_of(&connection)? == 0 {
        connection.pragma_update(None, "page_size", PAGE_BYTES)?;
        connection.pragma_update(None, "auto_vacuum", "FULL")?;
        let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        // Another bookscan may have come first.
        if version_of(&transaction)? == 0 {
            transaction.execute_batch(SCHEMA)?;
            transaction.pragma_update(None, "user_version", VERSION)?;
        }
        transaction.commit()?;
    }
    Ok(connection)
}

fn version_of(connection: &Connection) -> Result<u32> {
    match connection.pragma_query_value(None, "user_version", |row| row.get(0))? {
        version @ ..=VERSION => Ok(version),
        _ => Err(HistoryError::Newer),
    }
}

/// What the file takes, once the present transaction has ended.
pub fn bytes_in_use(connection: &Connection) -> Result<u64> {
    let pragma = |name| connection.pragma_query_value(None, name, |row| row.get::<_, u64>(0));
    Ok((pragma("page_count")? - pragma("freelist_count")?) * pragma("page_size")?)
}

/// The rows of a query.
pub fn all<T>(
    connection: &Connection,
    query: &str,
    parameters: impl rusqlite::Params,
    read: impl FnMut(&rusqlite::Row) -> rusqlite::Result<T>,
) -> Result<Vec<T>> {
    let mut statement = connection.prepare_cached(query)?;
    Ok(statement.query_map(parameters, read)?.collect::<rusqlite::Result<_>>()?)
}

/// The only column of a query's first row, if it has one.
pub fn first<T: FromSql>(
    connection: &Connection,
    query: &str,
    parameters: impl rusqlite::Params,
) -> Result<Option<T>> {
    let mut statement = connection.prepare_cached(query)?;
    let mut rows = statement.query(parameters)?;
    Ok(rows.next()?.map(|row| row.get(0)).transpose()?)
}

/// Runs a statement, and says how many rows it changed.
pub fn run(
    connection: &Connection,
    statement: &str,
    parameters: impl rusqlite::Params,
) -> Result<usize> {
    Ok(connection.prepare_cached(statement)?.execute(parameters)?)
}

pub fn milliseconds(time: SystemTime) -> i64 {
    time.duration_since(UNIX_EPOCH).unwrap_or_default().as_millis() as i64
}

pub fn now() -> i64 {
    milliseconds(SystemTime::now())
}

pub fn path_bytes(path: &Path) -> &[u8] {
    path.as_os_str().as_encoded_bytes()
}

/// A column that may hold a path.
pub fn optional_path(row: &rusqlite::Row, column: usize) -> rusqlite::Result<Option<PathBuf>> {
    #[cfg(unix)]
    let path = |bytes| {
        PathBuf::from(<std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes))
    };
    #[cfg(not(unix))]
    let path = |bytes: Vec<u8>| PathBuf::from(String::from_utf8_lossy(&bytes).into_owned());
    Ok(row.get::<_, Option<Vec<u8>>>(column)?.map(path))
}
