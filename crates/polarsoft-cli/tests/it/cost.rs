use crate::shell::{Shell, number};

#[test]
fn it_gives_the_time_steps_and_operations_of_each_setting() {
    let shell = Shell::new();
    let rows = shell.json("cost -n 512 -k 256 --list 2,8 --frames 2");
    assert_eq!(rows.iter().map(|row| number(row, "time_steps")).collect::<Vec<_>>(), [173.0, 248.0]);

    let fscl = "cost -n 512 -k 256 --decoder fscl --parallelism 32 --frames 2";
    let [printed, shared] = ["", "--shared-softplus"].map(|rule| shell.json(&format!("{fscl} {rule}")).remove(0));
    assert_eq!(printed["time_steps"], 375);
    assert_eq!(printed["operations"]["metric_sorts_2"], 69.0);
    assert!(number(&shared["operations"], "softplus") < number(&printed["operations"], "softplus"));
}

#[test]
fn positive_terms_cost_additions_and_spare_the_inverse_softplus() {
    let count =
        |rule| Shell::new().json(&format!("cost -n 128 -k 64 --frames 2 {rule}")).remove(0)["operations"].take();
    let [printed, positive] = ["", "--positive-terms"].map(count);
    assert!(number(&positive, "additions") > number(&printed, "additions"));
    assert!(number(&positive, "inverse_softplus") == 0.0 && number(&printed, "inverse_softplus") > 0.0);
}

#[test]
fn it_compares_them_all_in_a_table_and_in_files() {
    let shell = Shell::new();
    insta::assert_snapshot!(
        shell.run("cost -n 32 -k 16 --all --decoder tree-fscl --parallelism 8 --csv costs.csv --plot costs.svg")
    );
    assert_eq!(shell.read("costs.csv").lines().count(), 7);
    assert!(shell.read("costs.svg").contains(">FastSOL</text>"));
}

#[test]
fn what_has_no_model_is_refused() {
    for (options, cause) in [
        ("--decoder bp", "so-fscl"),
        ("--math min-sum", "exact or hwf"),
        ("--parallelism 1", "2 or more"),
        ("--list 0", "list size"),
        ("--list 2,4 --csv costs.csv", "one list size"),
    ] {
        let message = Shell::new().refusal(&format!("cost -n 32 -k 16 {options}"));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn construct_draws_the_tree() {
    let shell = Shell::new();
    assert_eq!(shell.json("construct -n 8 -k 4 --tree tree.svg").len(), 1);
    assert!(shell.read("tree.svg").contains("SPC (4,3)"));
}

#[test]
fn a_file_named_with_a_dash_is_standard_output_unless_that_is_taken() {
    let (cost, bounds) = ("cost -n 8 -k 4 --frames 2", "bounds -n 8 -k 4 --ebn0 1,2");
    for (command, option) in [(cost, "--csv"), (cost, "--plot"), ("construct -n 8 -k 4", "--tree"), (bounds, "--plot")]
    {
        let shell = Shell::new();
        let json = shell.json(&format!("{command} {option} named"));
        assert_eq!(shell.run(&format!("{command} {option} -")).trim_end(), shell.read("named").trim_end());
        assert!(!shell.path("-").exists());

        assert_eq!(shell.json(&format!("{command} {option} -")), json);
        assert_eq!(shell.read("-"), shell.read("named"));
    }
}
