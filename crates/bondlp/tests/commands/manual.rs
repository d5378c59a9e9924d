//! The manual's examples and references hold.

use std::fs;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use crate::run::{Ran, root, run};

fn page(name: &str) -> String {
    fs::read_to_string(root().join(name)).unwrap()
}

/// In a `console` block, what follows `$ bondlp ...` is its standard output, or up to a line `...`
/// the beginning of that. Only a plan with flaws ends with another exit code than 0.
#[test]
fn each_shown_output_is_the_real_one() {
    let mut checked = 0;
    let docs = ["formulation", "command-line", "splitting", "parts", "many-bonds", "polytope"];
    for text in
        docs.map(|name| page(&format!("docs/{name}.md"))).into_iter().chain([page("README.md")])
    {
        let text = text.replace("\\\n", "");
        let blocks = text.split("```console\n").skip(1).filter_map(|rest| rest.split("```").next());
        for (words, shown) in blocks
            .flat_map(|block| block.split("$ bondlp ").skip(1))
            .filter_map(|step| step.split_once('\n'))
        {
            if cfg!(feature = "highs") || !words.starts_with("verify") {
                let Ran { code, out, err } = run(words);
                assert_eq!(code, i32::from(shown.contains(" flaws)")), "{words}: {err}");
                match shown.trim_end().strip_suffix("...") {
                    Some(beginning) => assert!(out.starts_with(beginning), "{words}: {out}"),
                    None => assert_eq!(out.trim_end(), shown.trim_end(), "{words}"),
                }
                checked += 1;
            }
        }
    }
    assert!(checked >= 5);
}

#[test]
fn each_command_has_examples_and_each_flag_is_in_the_manual() {
    let pages = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let manual: String =
        pages.filter(|path| path.is_file()).map(|path| fs::read_to_string(path).unwrap()).collect();
    let overview = run("--help").ok();
    let commands = overview
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let names = commands
        .filter_map(|line| line.get(2..)?.split(' ').next())
        .filter(|name| !["", "help"].contains(name));
    let names = names.collect_vec();
    assert!(names.len() >= 10);
    for name in names {
        let help = run(&format!("{name} --help")).ok();
        assert!(help.contains("Examples:"), "{name}");
        for flag in help
            .split(|c: char| !c.is_ascii_lowercase() && c != '-')
            .filter(|word| word.starts_with("--"))
        {
            assert!(manual.contains(flag), "{name} {flag}");
        }
    }
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let inside = |path: PathBuf| if path.is_dir() { rust_files(&path) } else { vec![path] };
    let files = entries.filter(|path| !path.ends_with("target")).flat_map(inside);
    files.filter(|path| path.extension().is_some_and(|extension| extension == "rs")).collect()
}

#[test]
fn the_page_on_the_paper_names_files_and_tests_that_exist() {
    let code: String = rust_files(&root().join("crates"))
        .iter()
        .map(|path| fs::read_to_string(path).unwrap())
        .collect();
    let text = page("docs/paper.md");
    let quoted = text.split('`').skip(1).step_by(2);
    let (files, others): (Vec<&str>, Vec<&str>) = quoted.partition(|word| word.ends_with(".rs"));
    let tests = others.into_iter().filter(|word| word.matches('_').count() > 1).collect_vec();
    assert!(files.len() > 10 && tests.len() > 10);
    for file in files {
        assert!(root().join("crates").join(file).exists(), "{file}");
    }
    for test in tests {
        assert!(code.contains(&format!("fn {test}(")), "{test}");
    }
}
