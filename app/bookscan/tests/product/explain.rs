//! `bookscan explain`.

use crate::sandbox::{SMALL, Sandbox};

#[test]
fn the_steps_add_up_and_each_file_scores_what_its_step_says() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.txt", "2\n2 2\n7 2\n0 1\n3\n");
    let json = sandbox.run("explain small.txt mine.txt -o steps --json").says(0, "").json();
    let mut reached = json["score"].as_u64().unwrap();
    for (step, cause) in
        json["steps"].as_array().unwrap().iter().zip(["waste", "books", "order", "libraries"])
    {
        reached += step["gain"].as_u64().unwrap();
        assert_eq!((step["cause"].as_str(), step["score"].as_u64()), (Some(cause), Some(reached)));
        assert_eq!(sandbox.score("small.txt", &format!("steps/{cause}.txt")), reached);
    }
    assert_eq!(
        (reached, json["upper_bound"].as_u64(), json["rest"].as_u64()),
        (36, Some(36), Some(0))
    );
    sandbox.run("explain small.txt mine.txt").says(0, "The order of the libraries costs most");
}

#[test]
fn an_invalid_file_is_explained_from_its_repair_and_no_input_is_overwritten() {
    let sandbox = Sandbox::new();
    sandbox.write("books.txt", "2\n9 1\n1\n0 2\n2 2\n");
    let json =
        sandbox.run("explain small.txt books.txt --json").says(0, "its repair is explained").json();
    assert_eq!((json["score"].as_u64(), json["valid"].as_bool()), (Some(9), Some(false)));
    sandbox.run("explain small.txt books.txt -o .").says(2, "is an input");
    sandbox.write("steps/order.txt", SMALL);
    sandbox.run("explain small.txt books.txt -o steps").says(2, "instance");
    sandbox.run("explain small.txt medium.txt").says(2, "looks like an instance");
}
