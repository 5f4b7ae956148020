//! Writing files.

use std::{fs, io};

use bookscan_files::{check_output, write_atomically, write_text};

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.txt");
    write_text(&path, "old").unwrap();
    let disk_fills = |out: &mut dyn io::Write| {
        out.write_all(&[b'x'; 100_000]).and(Err(io::ErrorKind::StorageFull.into()))
    };
    assert!(
        write_atomically(&path, disk_fills)
            .unwrap_err()
            .to_string()
            .contains("out.txt: cannot write")
    );
    assert_eq!(
        (fs::read_to_string(&path).unwrap().as_str(), fs::read_dir(&folder).unwrap().count()),
        ("old", 1)
    );
}

#[test]
fn unusable_outputs_are_found_beforehand() {
    let folder = tempfile::tempdir().unwrap();
    let (input, locked) = (folder.path().join("in.txt"), folder.path().join("locked.txt"));
    for path in [&input, &locked] {
        write_text(path, "data").unwrap();
    }
    let mut permissions = fs::metadata(&locked).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&locked, permissions).unwrap();
    for (name, words) in [
        ("./in.txt", "is an input"),
        ("locked.txt", "read-only"),
        ("no/such.txt", "cannot write"),
        (".", "is a folder"),
        ("missing/", "names a folder"),
        (&"long".repeat(100), "cannot write"),
    ] {
        let error = check_output(&folder.path().join(name), &[&input]).unwrap_err();
        assert!(error.cause.contains(words), "{error}");
    }
    assert_eq!(check_output(&folder.path().join("new.txt"), &[&input]), Ok(()));
}

#[cfg(unix)]
#[test]
fn saving_through_a_link_keeps_the_link() {
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    write_text(&file, "old").unwrap();
    std::os::unix::fs::symlink(&file, &link).unwrap();
    write_text(&link, "new").unwrap();
    assert!(link.is_symlink() && fs::read_to_string(&file).unwrap() == "new");
}

#[cfg(unix)]
#[test]
fn saving_keeps_dangling_links_hard_links_and_the_owner() {
    use std::os::unix::fs::{MetadataExt, chown, symlink};
    let folder = tempfile::tempdir().unwrap();
    let [file, link, twin] = ["file", "link", "twin"].map(|name| folder.path().join(name));
    symlink("file", &link).unwrap();
    write_text(&link, "a long first text").unwrap();
    assert!(link.is_symlink() && file.is_file());

    // Only root can give a file away; anyone else checks that it stays their own.
    chown(&file, Some(1234), Some(1234)).ok();
    let owner = || fs::metadata(&file).map(|found| (found.uid(), found.gid())).unwrap();
    let before = owner();
    write_text(&file, "a long second text").unwrap();
    assert_eq!(owner(), before);

    fs::hard_link(&file, &twin).unwrap();
    write_text(&file, "third").unwrap();
    assert_eq!(fs::read_to_string(&twin).unwrap(), "third");
    assert!(check_output(&twin, &[&file]).unwrap_err().cause.contains("is an input"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}
