//! Encodings, line ends, and `--write`.

use std::fs;

use crate::support::{Folder, run_on};

/// In the formatter's layout and with nothing to optimize, once `MESSY` has become `TIDY`.
const TEMPLATE: &str = "// café\nwhile é > 0 do\n  é := a × b;\nMESSY\n";

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(bytes).collect();
    let windows_1252 = text.chars().map(|character| u8::try_from(character).unwrap()).collect();
    vec![text.into(), format!("\u{feff}{text}").into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), windows_1252]
}

fn every_form(text: &str) -> Vec<Vec<u8>> {
    ["\n", "\r\n", "\r"].iter().flat_map(|end| encodings(&text.replace('\n', end))).collect()
}

#[test]
fn every_encoding_and_line_end_gives_the_same_results() {
    let text = TEMPLATE.replace("MESSY", "x := a × b; y := a × b");
    for command in ["check", "check --format json", "analyze --format json"] {
        let expected = run_on(&text, command);
        assert!(expected.out.contains("a*b"));
        every_form(&text).into_iter().for_each(|bytes| assert_eq!(run_on(&bytes, command), expected, "{bytes:?}"));
    }
}

#[test]
fn write_keeps_the_encoding_and_the_line_ends() {
    for (command, messy, tidy) in [("fmt", "x:=1", "x := 1"), ("optimize", "x := 2 + 3", "x := 5")] {
        let [before, after] = [messy, tidy].map(|line| every_form(&TEMPLATE.replace("MESSY", line)));
        for (before, after) in before.into_iter().zip(after) {
            let folder = Folder::with("p.while", before);
            folder.run(&format!("{command} --write p.while")).output();
            assert_eq!(folder.read("p.while"), after);
        }
    }
}

#[test]
fn foreign_bytes_in_a_comment_change_no_result_and_survive() {
    let every_high_byte: Vec<u8> = (0x80..=0xff).collect();
    let (cyrillic, shift_jis, cut_utf8) = (b"\xcf\xf0\xe8\xe2\xe5\xf2", b"\x95\x5c\x8e\xa6", b"\xe2\x89");
    for comment in [&every_high_byte[..], cyrillic, shift_jis, cut_utf8] {
        for (start, code) in [("", "if a <= 1 then"), ("", "if a ≤ 1 then"), ("\u{feff}", "if a ≤ 1 then")] {
            let file = |comment: &[u8], last: &str| {
                [start.as_bytes(), b"// ", comment, b"\n", code.as_bytes(), b" /* ", comment, b"*/\n", last.as_bytes()]
                    .concat()
            };
            let plain = run_on(file(b"", "x:=1"), "analyze --format json").output();
            let folder = Folder::with("p.while", file(comment, "x:=1"));
            assert_eq!(folder.run("analyze --format json p.while").output(), plain);
            folder.run("fmt --write p.while").output();
            assert_eq!(folder.read("p.while"), file(comment, "  x := 1\n"));
        }
    }
}

#[test]
fn an_encoding_that_is_not_read_is_named() {
    run_on(b"x\0 \0:\0=\0 \x001\0", "check").fails_with(2, "UTF-16 without a byte-order mark; save it as UTF-8");
    run_on(b"\xff\xfe\0\0x\0\0\0", "check").fails_with(2, "UTF-32");
    let times_in_gbk = b"x := a \xa1\xc1 b";
    run_on(times_in_gbk, "flow").fails_with(1, "save the file as UTF-8");
    run_on([b"\xef\xbb\xbf", &times_in_gbk[..]].concat(), "flow").fails_with(1, "save the file as UTF-8");
}

#[test]
fn a_character_that_the_encoding_lacks_is_not_written() {
    let text = b"[skip]\xb3; skip";
    let folder = Folder::with("p.while", text);
    folder.run("fmt --labels add --write p.while").fails_with(2, "save it as UTF-8");
    assert_eq!(folder.read("p.while"), text);
}

#[test]
fn a_read_only_file_is_refused() {
    let folder = Folder::with("p.while", "x:=1+1");
    let mut permissions = fs::metadata(folder.path("p.while")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("p.while"), permissions).unwrap();
    for command in ["fmt", "optimize"] {
        folder.run(&format!("{command} --write p.while")).fails_with(2, "it is read-only");
    }
    assert_eq!(folder.read("p.while"), b"x:=1+1");
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    use super::*;
    use crate::support::{PROGRAM, Ran};

    #[test]
    fn write_keeps_links_and_modes_and_leaves_a_tidy_file_untouched() {
        let folder = Folder::with("real/p.while", "x:=1");
        let metadata = || fs::metadata(folder.path("real/p.while")).unwrap();
        fs::set_permissions(folder.path("real/p.while"), fs::Permissions::from_mode(0o754)).unwrap();
        symlink("real/p.while", folder.path("link.while")).unwrap();
        folder.run("fmt --write link.while").output();
        assert!(folder.path("link.while").is_symlink());
        assert_eq!((folder.read("real/p.while"), metadata().mode() & 0o777), (b"x := 1\n".to_vec(), 0o754));
        let inode = metadata().ino();
        folder.run("fmt --write link.while").output();
        assert_eq!(metadata().ino(), inode);
    }

    #[test]
    fn patch_applies_a_diff_in_every_encoding_and_with_every_line_end() {
        for template in [TEMPLATE, "MESSY;\nread y", "read y;\nMESSY"] {
            let [before, after] = ["x := 2 + 3", "x := 5"].map(|line| every_form(&template.replace("MESSY", line)));
            for (before, after) in before.into_iter().zip(after) {
                let folder = Folder::with("my p.while", before);
                let script = "\"$0\" optimize --diff 'my p.while' | patch -p0";
                Ran::of(folder.command("sh").args(["-c", script, PROGRAM]).spawn().unwrap()).output();
                assert_eq!(folder.read("my p.while"), after);
            }
        }
    }

    /// A limit on the size of files makes a write fail halfway, as a full disk does.
    #[test]
    fn a_write_that_fails_halfway_leaves_the_file_and_nothing_else() {
        let text = "x:=1;".repeat(2000);
        let folder = Folder::with("p.while", &text);
        let script = "trap '' XFSZ; ulimit -f 4; exec \"$0\" fmt --write p.while";
        Ran::of(folder.command("sh").args(["-c", script, PROGRAM]).spawn().unwrap()).fails_with(2, "it is unchanged");
        assert_eq!(folder.read("p.while"), text.as_bytes());
        assert_eq!(fs::read_dir(folder.path(".")).unwrap().count(), 1);
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn any_file_name_will_do() {
        let name: &std::ffi::OsStr = std::os::unix::ffi::OsStrExt::from_bytes(b"-caf\xe9 [1]");
        let folder = Folder::new();
        folder.write(name, "x:=1");
        Ran::of(folder.command(PROGRAM).args(["fmt", "--write", "--"]).arg(name).spawn().unwrap()).output();
        assert_eq!(fs::read(folder.path(name)).unwrap(), b"x := 1\n");
    }
}
