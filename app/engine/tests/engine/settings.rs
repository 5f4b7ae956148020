use bookscan_engine::settings::{Algorithm, Settings};

#[test]
fn printed_settings_read_back_the_same() {
    let mut odd = Settings::paper(Algorithm::Ga);
    for (name, value) in [
        ("alpha", "1e-7"),
        ("seed", "18446744073709551615"),
        ("solver", "C:\\my \"cbc\""),
        ("plugin_moves.gone.eager", "true"),
    ] {
        odd.set(name, value).unwrap();
    }
    for settings in [Settings::default(), odd] {
        for commented in [false, true] {
            assert_eq!(
                Settings::from_ron(&settings.to_ron(&[], commented), &[]).as_ref(),
                Ok(&settings)
            );
        }
    }
}

#[test]
fn missing_fields_take_their_defaults_however_the_text_is_saved() {
    let mut expected = Settings::default();
    expected.construction.alpha = 2.0;
    for text in [
        "(construction: (alpha: 2))",
        "My settings, week 3\r\n\r\n(\r\n\tconstruction: (alpha: 2.0),\r\n)",
        "// note\r(construction:\u{A0}(alpha: 2.0))",
    ] {
        assert_eq!(Settings::from_ron(text, &[]).as_ref(), Ok(&expected), "{text}");
    }
}

#[test]
fn faults_are_named_at_their_line() {
    for (text, line, words) in [
        ("(\n  seed: 1,\n  alpah: 2,\n)", 3, "alpah"),
        (
            "(\n  // rcl_size\n  construction: (\n    rcl_size: 7.0,\n  ),\n)",
            4,
            "construction.rcl_size must be a number from 0 to 1",
        ),
        ("(\n  construction: (\n    alpha: NaN,\n  ),\n)", 3, "alpha"),
        ("(\n  threads: \"many\",\n)", 2, "threads"),
        ("(\n  algorithm: tabu,\n)", 2, "tabu"),
        ("(\n  version: 99,\n  novelty: 1,\n)", 2, "newer bookscan"),
        ("", 1, "no settings"),
        ("(\n\u{1B}[1mseed: 4)", 2, "colour codes"),
        ("seed: 4\n(threads: 1)", 1, "seed"),
    ] {
        let error = Settings::from_ron(text, &[]).unwrap_err();
        assert!(error.line == line && error.cause.contains(words), "{text}: {error}");
    }
}
