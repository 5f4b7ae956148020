//! Names stay plain text in every format.

use bookscan_model::table::{Cell, Table};

fn table() -> Table {
    let row = |name: &str| vec![Cell::text(name), Cell::Real(-1234.5, 1)];
    Table::new(&["instance", "gap_percent"], ["=1+1", "a_b&c|d", "x,\"y\"\n[z]"].map(row))
}

#[test]
fn csv_defuses_formulas_and_leaves_numbers_alone() {
    let expected =
        "instance,gap_percent\n'=1+1,-1234.5\na_b&c|d,-1234.5\n\"x,\"\"y\"\"\n[z]\",-1234.5\n";
    assert_eq!(table().to_csv(), expected);
}

#[test]
fn markdown_and_latex_escape_their_own_signs() {
    assert!(table().to_markdown().contains("| a\\_b\\&c\\|d | -1,234.5 |\n| x,\"y\" \\[z\\] |"));
    assert!(
        table()
            .to_latex()
            .contains("gap \\% \\\\\n\\hline\n=1+1 & -1,234.5 \\\\\na\\_b\\&c\\textbar{}d &")
    );
}
