//! The manual's commands run as they stand, and so do completions and man pages.

use std::fs;

use crate::shell::{Shell, repository};

const PYTHON_RECIPES: &str = "## Recipes for HiGHS";

fn page(name: &str) -> String {
    fs::read_to_string(repository().join("docs").join(name)).unwrap()
}

fn blocks<'a>(text: &'a str, language: &str) -> Vec<&'a str> {
    text.split("```").skip(1).step_by(2).filter_map(|block| block.strip_prefix(language)).collect()
}

fn like_the_repository() -> Shell {
    let shell = Shell::with_graph("");
    std::os::unix::fs::symlink(repository().join("fixtures"), shell.path("fixtures")).unwrap();
    shell.run("mkdir -p docs/images");
    shell
}

/// Runs the page's opening commands, and then four recipes.
fn assert_recipes_work(recipes: &[&str]) -> Shell {
    let shell = like_the_repository();
    let optimum = &shell.json("bondlp solve fixtures/valley.edges --json")["weight"];
    shell.run(blocks(&page("solvers.md"), "sh\n")[0]);
    assert_eq!(recipes.len(), 4);
    for recipe in recipes {
        assert!(shell.run(recipe).contains(&format!("Checked bond: {optimum} (")), "{recipe}");
    }
    shell
}

#[test]
fn the_recipes_for_packaged_solvers_work() {
    let page = page("solvers.md");
    let shell =
        assert_recipes_work(&blocks(page.split_once(PYTHON_RECIPES).unwrap().0, "sh\n")[1..]);
    assert!(shell.read("columns.csv").starts_with(blocks(&page, "csv\n")[0]));
}

#[test]
#[ignore = "needs the Python packages that `just test-solvers` installs"]
fn the_recipes_for_python_solvers_work() {
    assert_recipes_work(&blocks(page("solvers.md").split_once(PYTHON_RECIPES).unwrap().1, "sh\n"));
}

#[test]
fn the_examples_run_and_their_pictures_are_fresh() {
    let shell = like_the_repository();
    for name in ["pictures.md", "parts.md", "splitting.md", "command-line.md"] {
        shell.run(&blocks(&page(name), "sh\n").concat());
    }
    // Several repaired plans are equally good, so that picture may differ.
    for image in ["bond", "split", "tree", "parts", "plan"].map(|name| format!("images/{name}.svg"))
    {
        let is_fresh = shell.read(&format!("docs/{image}")) == page(&image);
        assert!(is_fresh, "docs/{image} is stale; run the command that stands above it");
    }
}

#[test]
fn bash_completes_commands_flags_and_values() {
    let shell = Shell::with_graph("");
    let complete = |before: &str, word: &str| {
        shell.run(&format!(
            "source <(bondlp completions bash); COMP_WORDS=(bondlp {before} {word})
             COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _bondlp bondlp {word} ${{COMP_WORDS[COMP_CWORD - 1]}}; echo ${{COMPREPLY[@]}}"
        ))
    };
    assert_eq!(complete("", "dr"), "draw\n");
    assert_eq!(complete("emit", "--obj"), "--objsense\n");
    assert_eq!(complete("emit --to", "m"), "mps\n");
    for other in ["zsh", "fish", "powershell", "elvish"] {
        assert!(shell.run(&format!("bondlp completions {other}")).contains("objsense"));
    }
}

#[test]
fn each_command_has_a_man_page() {
    let shell = Shell::with_graph("");
    shell.run("bondlp man --dir man/man1");
    assert_eq!(shell.read("man/man1/bondlp.1"), shell.run("bondlp man"));
    for command in ["emit", "solve", "decode", "draw"] {
        let page = shell.run(&format!("bondlp man {command}"));
        assert_eq!(page, shell.read(&format!("man/man1/bondlp-{command}.1")));
        assert!(page.contains(&format!(".TH bondlp-{command} 1")) && page.contains(r"\-\-weight"));
        assert!(page.contains(".SH EXAMPLES"));
    }
    shell.refuses("bondlp man emitt", 2, "the commands are emit, ");
}
