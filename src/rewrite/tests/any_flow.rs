//! Examples of `optimize` on jumps, arrays, assertions and procedures.

use expect_test::{Expect, expect};

use super::harness::{assert_equivalent, optimized};
use crate::rewrite::Pass;
use crate::testing::{parse, worked};

fn check(texts: &[&str], expected: Expect) {
    let mut shown = String::new();
    for text in texts {
        let after = optimized(text, &Pass::ALL);
        assert_equivalent(&parse(text), &parse(&after), None, "optimize");
        shown += &format!("{}\n--\n", after.trim_end());
    }
    expected.assert_eq(&shown);
}

fn check_unchanged(texts: &[&str]) {
    for text in texts {
        assert_eq!(optimized(text, &Pass::ALL), *text);
    }
}

#[test]
fn three_address_code() {
    check(
        &[
            "t1 = x+y; if t1 > y goto L1; z = x; t2 = z+y; write t2; L1:",
            &worked::IRREDUCIBLE.replace("write a+b", "skip"),
        ],
        expect![[r#"
            t1 = x+y; if t1 > y goto L1; write t1; L1:
            --
            7: t1 := a+b
            1: if p > 0 goto 4
            2: x := t1
            3: if q > 0 goto 6
            4: y := t1
            5: goto 2
            6: skip
            --
        "#]],
    );
}

#[test]
fn a_target_keeps_its_jumps_when_its_block_goes() {
    check(
        &[
            "   read y\nL: x := 1\n   read y\n   if y > 0 goto L\n   write y",
            "1: read y\n2: x := 1\n3: read y\n4: if y > 0 goto 2\n5: write y",
            "[read y]1; if [y > 0]2 goto 4; [write y]3; [x := 1]4",
            "while p > 0 do\n  read p\n  if p > 5 goto L\n  write p\n  L: x := 1\nwrite p",
            "x := 1; if [x > 0]7 goto L; write 1; L: if x > 1 goto L; write 2",
            "read y; L: if 1 < 2 then read y else write 0; if y > 0 goto L; write y",
        ],
        expect![[r#"
               read y
            L: read y
               if y > 0 goto L
               write y
            --
            1: read y
            3: read y
            4: if y > 0 goto 3
            5: write y
            --
            [read y]1; if [y > 0]2 goto 4; [write y]3; [skip]4
            --
            while p > 0 do
              read p
              if p > 5 goto L
              write p
              L:
            write p
            --
            L: write 2
            --
            read y; L: read y; if y > 0 goto L; write y
            --
        "#]],
    );
}

#[test]
fn a_target_keeps_its_jumps_when_its_block_gets_a_temporary() {
    check(
        &[
            "L: write a+b\n   write a+b\n   read a\n   if a > 0 goto L",
            "1: write a+b\n2: write a+b\n3: read a\n4: if a > 0 goto 1",
            "1: L: write a+b\n2:    write a+b\n3:    read a\n4:    if a > 0 goto L",
        ],
        expect![[r#"
            L: t1 := a+b
               write t1
               write t1
               read a
               if a > 0 goto L
            --
            5: t1 := a+b
            1: write t1
            2: write t1
            3: read a
            4: if a > 0 goto 5
            --
            5: L: t1 := a+b
            1:    write t1
            2:    write t1
            3:    read a
            4:    if a > 0 goto L
            --
        "#]],
    );
}

#[test]
fn every_way_to_a_loop_test_passes_the_store() {
    check(
        &[
            "while a+b > 0 do (write a+b; read a; if a > 3 then continue; read b)",
            "repeat read a; if a > 3 then continue; read b until a+b > 0; write a+b",
            "if p > 0 goto L; while a+b > i do (write a+b; L: i := i+1)",
        ],
        expect![[r#"
            t1 := a+b;
            while t1 > 0 do (write t1; read a; if a > 3 then (t1 := a+b; continue); read b; t1 := a+b)
            --
            repeat read a; if a > 3 then (t1 := a+b; continue); read b; t1 := a+b until t1 > 0; write t1
            --
            t2 := a+b;
            if p > 0 goto L; while t2 > i do (write t2; L: i := i+1)
            --
        "#]],
    );
}

#[test]
fn what_can_stop_the_run_or_takes_an_input_stays_in_its_place() {
    check_unchanged(&[
        "x := ?; x := 0*?; write ?+1; write ?+1",
        "int A[2]; x := A[i]; write 0",
        "if ? or true then write 1 else skip",
        "write ? + a/b; write a/b",
        "int A[2]; A[i] := a/b; write a/b",
        "int A[2]; if p > 0 then (write 1; write A[i]) else write A[i]",
        "assert 1 < 2; assume p > 0; write p",
        "write A[i]; A[j] := 1; write A[i]",
    ]);
}

#[test]
fn a_declaration_counts_where_no_run_gets() {
    check_unchanged(&[
        "if false then int A[2] else read i; write A[i]",
        "proc p() is if false then var x else read x; write x end; read x; call p(); write x",
    ]);
}

#[test]
fn rewrites_fire_in_procedures_and_around_calls() {
    check(
        &[
            "proc p() is write g end; write a+b; call p(); write a+b",
            "proc p() is read a end; write a+b; call p(); write a+b",
            "int f(int n) {\n  print(n*k);\n  if (n > 0) { f(n-1); }\n  return n*k;\n}\nx = f(3);\nprint(x);",
            "proc p(val n) is\n  if n > 0 then (call p(n-1); write n*k) else write n*k\nend;\ncall p(q)",
            "proc p() is call q() end;\nproc q() is call p() end;\nwrite x",
            "proc main(val a, res r) is var t; t := a; r := t + 1; t := 2 end",
        ],
        expect![[r#"
            proc p() is write g end; t1 := a+b; write t1; call p(); write t1
            --
            proc p() is read a end; write a+b; call p(); write a+b
            --
            int f(int n) {
              int t1;
              t1 = n*k;
              print(t1);
              if (n > 0) { f(n-1); }
              return t1;
            }
            x = f(3);
            print(x);
            --
            proc p(val n) is
              var t1;
              t1 := n*k;
              if n > 0 then (call p(n-1); write t1) else write t1
            end;
            call p(q)
            --
            write x
            --
            proc main(val a, res r) is var t; r := a + 1 end
            --
        "#]],
    );
}

#[test]
fn no_name_is_written_where_it_means_another_variable() {
    check_unchanged(&[
        "proc p(val x) is write y; write x end; read x; y := x; call p(x+1); call p(2)",
        "proc p(res u, v) is u := 1; read v end; call p(x, x); write x",
        "int g = h; main() { var h; read h; print(g + h); }",
        "int g = input; main() { print(g); }",
    ]);
}
