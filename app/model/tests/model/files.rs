use std::{fs, io};

use bookscan_model::files::{check_output, write_atomically, write_text};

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
