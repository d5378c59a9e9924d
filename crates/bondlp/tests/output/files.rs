//! Output files are whole or absent, and never an input.

use std::fs;
use std::io::Read;
use std::os::unix::fs::{FileTypeExt, PermissionsExt};
use std::process::Stdio;

use crate::shell::{SQUARE, Shell};

/// Its model and its map each take some hundred kilobytes.
fn with_large_graph() -> Shell {
    let shell = Shell::with_graph("");
    shell.run("bondlp generate cycle --vertices 20000 > g; echo old > m.lp");
    shell
}

#[test]
fn a_full_disk_leaves_the_old_file() {
    let shell = with_large_graph();
    // A limit on the size of files makes writes fail as a full disk does.
    for name in ["m.lp", "new.mps", "new.lp.gz"] {
        let script = format!("trap '' XFSZ; ulimit -f 8; bondlp emit g -o {name}");
        shell.refuses(&script, 2, &format!("cannot write {name}"));
    }
    assert_eq!(shell.read("m.lp"), "old\n");
    assert_eq!(shell.files(), ["g", "m.lp"]);
}

#[test]
fn a_kill_or_an_interrupt_leaves_the_old_file() {
    for signal in ["KILL", "TERM", "INT"] {
        let shell = with_large_graph();
        let mut command = shell.command("exec bondlp emit g -o m.lp --map -");
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        // The model has been written when the map begins, and the map then fills the pipe.
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        // A process that was started in the background ignores INT, hence the KILL after it.
        shell.run(&format!("kill -{signal} {0}; kill -KILL {0}", child.id()));
        assert_eq!(child.wait().unwrap().code(), None);
        assert_eq!(shell.read("m.lp"), "old\n");
        if cfg!(target_os = "linux") {
            assert_eq!(shell.files(), ["g", "m.lp"]);
        }
    }
}

#[test]
fn the_model_and_the_map_are_both_written_or_neither() {
    let shell = Shell::with_graph(SQUARE);
    shell.write("m.lp", "old");
    shell.refuses("bondlp emit g -o m.lp --map missing/map.csv", 2, "cannot write missing/map.csv");
    shell.refuses("bondlp emit g -o m.lp --map ./m.lp", 2, "two outputs");
    shell.refuses("bondlp emit g --map m.lp >> m.lp", 2, "two outputs");
    shell.refuses("bondlp emit g --sides -o m.ine --map map.csv", 2, "integer columns");
    assert_eq!(shell.read("m.lp"), "old");
    assert_eq!(shell.files(), ["g", "m.lp"]);
}

#[test]
fn a_reader_that_stops_early_does_not_pass_off_an_unwritten_file_as_written() {
    let shell = with_large_graph();
    shell.run("bondlp emit g | head -c 1");
    shell.refuses("bondlp emit g --map map.csv | head -c 1", 2, "map.csv");
    assert_eq!(shell.files(), ["g", "m.lp"]);
}

#[test]
fn an_input_is_never_overwritten() {
    let shell = Shell::with_graph(SQUARE);
    shell.run("ln -s g soft; ln g hard; mkdir folder; echo b d > pairs; printf 'x1 1\nx2 1\n' > s");
    for arguments in [
        "emit g -o g",
        "emit g -o folder/../g",
        "emit g -o soft",
        "emit soft -o g",
        "emit g -o hard",
        "emit - -o g < g",
        "emit /dev/stdin -o g < g",
        "emit g >> g",
        "emit g -o /dev/fd/3 3>> g",
        "emit g -o m.lp --map g",
        "emit g --non-edges pairs -o pairs",
        "draw g -o g",
        "draw g --solution s -o s",
    ] {
        shell.refuses(&format!("bondlp {arguments}"), 2, "it is an input");
    }
    assert_eq!(shell.read("g"), SQUARE);
}

#[test]
fn permissions_and_symbolic_links_survive() {
    let shell = Shell::with_graph(SQUARE);
    let model = shell.run("bondlp emit g");
    shell.run(
        "umask 027; mkdir folder; echo old > folder/old; chmod 604 folder/old
         ln -s old folder/near; ln -s folder/near far; ln -s folder/new dangling
         bondlp emit g -o far; bondlp emit g -o dangling",
    );
    for (name, mode) in [("folder/old", 0o604), ("folder/new", 0o640)] {
        assert_eq!(shell.read(name), model);
        assert_eq!(fs::metadata(shell.path(name)).unwrap().permissions().mode() & 0o777, mode);
    }
    assert!(["far", "folder/near", "dangling"].iter().all(|name| shell.path(name).is_symlink()));
    shell.refuses("ln -s circle circle; bondlp emit g -o circle", 2, "circle");
    shell.refuses("bondlp emit g -o folder", 2, "that is a folder");
    shell.refuses("bondlp emit g -o absent/", 2, "that is a folder");
}

#[test]
fn streams_are_written_in_place() {
    let shell = Shell::with_graph(SQUARE);
    let model = shell.run("bondlp emit g");
    assert_eq!(shell.run("bondlp emit g -o /dev/stdout"), model);
    assert_eq!(shell.run("bondlp emit g -o >(cat)"), model);
    assert_eq!(shell.run("bondlp emit g -o m.lp.gz; gzip -dc m.lp.gz"), model);
    shell.run("{ echo before; bondlp emit g -o /dev/stdout; echo after; } > redirected");
    assert_eq!(shell.read("redirected"), format!("before\n{model}after\n"));
    assert_eq!(shell.run("mkfifo pipe; bondlp emit g -o pipe & cat pipe; wait $!"), model);
    assert!(fs::metadata(shell.path("pipe")).unwrap().file_type().is_fifo());
}
