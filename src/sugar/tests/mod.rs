mod meaning;
mod spell;

use expect_test::{Expect, expect};
use fastrand::Rng;

use self::meaning::{Exit, Sugared};
use self::spell::{DIALECTS, print};
use super::plain;
use crate::ide::actions::actions;
use crate::ide::diagnostics::{Code, syntax_diagnostics};
use crate::interpreter::{Effect, Machine, RunError};
use crate::program::Program;
use crate::settings::Settings;
use crate::testing::{any_text, parse, seeds, with_cursor};
use crate::text::{Span, apply_edits};

fn assert_means(sugared: &Sugared, before: &str, after: &Program) {
    let context = format!("\n--- before\n{before}\n--- after\n{}", after.text());
    assert!(!after.has_errors(), "{:?}{context}", syntax_diagnostics(after));
    assert_eq!(after.syntax().comments().len(), before.matches("//").count(), "{context}");
    for seed in 0..4 {
        let (expected, expected_ending) = meaning::run(sugared, Rng::with_seed(seed));
        let (mut machine, mut input) = (Machine::new(after), Rng::with_seed(seed));
        machine.default = Some(2.into());
        let (mut events, mut ending) = (Vec::new(), Err(Exit::CutOff));
        for _ in 0..if expected_ending == Err(Exit::CutOff) { 200 } else { 5000 } {
            machine.max_number_bits = 64;
            let effect = machine.step(|| {
                events.push("?".to_owned());
                Some(input.i64(0..5).to_string())
            });
            ending = match effect {
                Err(RunError::DivisionByZero) => Err(Exit::DivisionByZero),
                Err(RunError::OutOfBounds { .. }) => Err(Exit::OutOfBounds),
                Err(_) => break,
                Ok(Effect::Wrote(text)) => {
                    events.push(text);
                    continue;
                }
                Ok(_) if machine.next_block().is_none() => Ok(()),
                Ok(_) => continue,
            };
            break;
        }
        if expected_ending == Err(Exit::CutOff) {
            assert!(events.iter().zip(&expected).all(|(found, expected)| found == expected), "input {seed}{context}");
        } else {
            assert_eq!((events, ending), (expected, expected_ending), "input {seed}{context}");
        }
    }
}

#[test]
fn plain_keeps_the_meaning() {
    let mut rewritten = 0;
    for seed in seeds(240) {
        let sugared = meaning::random(seed);
        let text = print(&sugared, DIALECTS[seed as usize / 3 % DIALECTS.len()], seed);
        let before = parse(&text);
        let after = plain(&before);
        rewritten += u64::from(after.is_some());
        assert_means(&sugared, &text, after.as_ref().unwrap_or(&before));
    }
    assert!(rewritten >= seeds(240).end / 2, "only {rewritten} had sugar");
}

#[test]
fn so_do_the_quick_fixes_in_any_order() {
    for seed in 0..seeds(240).end / 6 {
        let sugared = meaning::random(seed);
        let text = print(&sugared, DIALECTS[seed as usize / 3 % DIALECTS.len()], seed);
        let (mut program, mut random) = (parse(&text), Rng::with_seed(seed));
        while program.has_errors() {
            let mut errors = syntax_diagnostics(&program);
            errors.retain(|error| matches!(error.code, Code::Unsupported | Code::Syntax));
            random.shuffle(&mut errors);
            let fixes = |span: Span| actions(&program, &Settings::default(), span);
            let fix = errors.iter().flat_map(|error| fixes(error.span)).find(|fix| fix.title.contains("rite"));
            let fix = fix.unwrap_or_else(|| panic!("no fix in\n{}", program.text()));
            program = Program::new(apply_edits(program.text(), &fix.edits));
        }
        assert_means(&sugared, &text, &program);
    }
}

#[test]
fn no_text_makes_it_panic_and_one_without_errors_has_no_sugar() {
    let pieces = [
        "for", "(", ")", ";", "i", "++", "--", "+=", ":=", "to", "1", "do", "while", "elif", "then", "if", "fi", "{",
        "}", "[", "]", "\n", "A[", "?", ",", "int", "endfor", "continue", "\\quad", "\\", "$", "é", "\\If", "^", "L:",
        "end",
    ];
    for seed in seeds(240) {
        let mut random = Rng::with_seed(seed);
        let mut text = print(&meaning::random(seed), DIALECTS[seed as usize % DIALECTS.len()], seed);
        text.truncate(text.floor_char_boundary(300));
        for _ in 0..random.usize(..4) {
            let at = text.floor_char_boundary(random.usize(..=text.len()));
            text.insert_str(at, &format!(" {}", pieces[random.usize(..pieces.len())]));
        }
        let before = parse(&text);
        assert!(plain(&before).is_none() || before.has_errors(), "{text}");
        assert!(seed % 10 != 0 || plain(&parse(&any_text(seed, 10))).is_none());
    }
}

fn check(texts: &[&str], expected: Expect) {
    let mut shown = String::new();
    for text in texts {
        let after = plain(&parse(text)).unwrap_or_else(|| panic!("not rewritten: {text}"));
        assert!(!after.has_errors(), "{}", after.text());
        shown += &format!("{}\n--\n", after.text().trim_end());
    }
    expected.assert_eq(&shown);
}

#[test]
fn updates() {
    check(
        &[
            "x++; --y; n *= 2+1; n += a*b; n -= a-b; n %= 2",
            "x:=1; x-=-1; [x++]4; L: y /= /* half */ 2",
            "A[i]++; A[?] += 1",
            "f(n) {\n  A[input]--;\n  n *= f(n-1);\n  return n;\n}\nx = f(1);",
        ],
        expect![[r#"
            x := x + 1; y := y - 1; n := n * (2+1); n := n + a*b; n := n - (a-b); n := n % 2
            --
            x:=1; x:=x - -1; [x:=x+1]4; L: y:=/* half */ y/2
            --
            A[i] := A[i] + 1; t1 := ?; A[t1] := A[t1] + 1
            --
            f(n) {
              var t1;
              var t2;
              t1 = input;
              A[t1] = A[t1] - 1;
              t2 = f(n-1);
              n = n * t2;
              return n;
            }
            x = f(1);
            --
        "#]],
    );
}

#[test]
fn for_loops() {
    check(
        &[
            "for i := 1 to x do\n   fac := fac * i",
            "FOR i := n DOWNTO 1 DO n := n - i ENDFOR",
            "for i := 1 to n do n := n - 1",
            "for i := 0 to i step 2 do write i",
            "for (int i = 0; i < n; i++) {\n  if (i == 2) continue;\n  s += i;\n}",
            "int i = 7;\nfor (int i = 0; i < n; i++) print(i);\nprint(i);",
            "for (i = 0, j = n; i < j; i++, j--);\nfor (;;) { break; }",
            "[s := 0]1;\nfor i := 1 to n do\n  [s := s+i]2",
            "for ([i := 0]1; [i < n]2; [i++]4) do [write i]3",
            "for (i = 0; // from the start\n     i < n; i++)\n  print(i);",
        ],
        expect![[r#"
            i := 1;
            while i <= x do
               fac := fac * i;
               i := i + 1
            --
            i := n;
            WHILE i >= 1 DO n := n - i; i := i - 1 ENDWHILE
            --
            i := 1;
            t1 := n;
            while i <= t1 do (n := n - 1; i := i + 1)
            --
            t1 := i;
            i := 0;
            while i <= t1 do (write i; i := i + 2)
            --
            int i = 0;
            while (i < n) {
              if (i == 2) { i = i + 1; continue; }
              s = s + i;
              i = i + 1;
            }
            --
            int i = 7;
            int i1 = 0;
            while (i1 < n) { print(i1); i1 = i1 + 1; }
            print(i);
            --
            i = 0;
            j = n;
            while (i < j) { i = i + 1; j = j - 1 };
            while (true) { break; }
            --
            [s := 0]1;
            [i := 1]4;
            while [i <= n]3 do
              [s := s+i]2;
              [i := i + 1]5
            --
            [i := 0]1;
            while ([i < n]2) do ([write i]3; [i := i + 1]4)
            --
            i = 0;
            while // from the start
                (i < n)
              print(i);
              i = i + 1;
            --
        "#]],
    );
}

#[test]
fn do_while_and_elif() {
    check(
        &[
            "do { x = x - 1; } while (x > 0 && y > 0);",
            "do\n  while y > 0 do [y := y-1]1\nwhile [x > 0]2\nwrite x",
            "if a > 0 then x := 1 elif b > 0 then x := 2 elsif c > 0 then x := 3 else x := 4 fi",
            "if a > 0:\n  x = 1\nelif b > 0:\n  x = 2\nprint(x)",
        ],
        expect![[r#"
            repeat { x = x - 1; } until !(x > 0 && y > 0);
            --
            repeat
              while y > 0 do [y := y-1]1
            until [not (x > 0)]2
            write x
            --
            if a > 0 then x := 1 else if b > 0 then x := 2 else if c > 0 then x := 3 else x := 4 fi fi fi
            --
            if a > 0:
              x = 1
            else if b > 0:
              x = 2
            print(x)
            --
        "#]],
    );
}

#[test]
fn latex() {
    check(
        &[
            r"$[x := a+b]^1; \mathtt{while}\ [y \leq a \cdot b]^{2}\ \mathtt{do}\ [a_{1} := a \bmod 2]^{3}$",
            "\\[\\begin{array}{l}\n  [y := 1]^1; \\\\[2pt] % start\n  {\\bf while}~[x \\not= 1]^2~{\\bf do} \\\\\n  \\quad [y := x \\times y]^3; \\\\\n  \\quad [x := x-1]^4; \\\\\n  [\\textsf{skip}]^5\n\\end{array}\\]",
            "\\begin{algorithmic}[1]\n\\State $s \\gets 0$\n\\For{$i \\gets 1$ \\textbf{to} $n$}\n  \\If{$i \\geq 2 \\land s < 9$} \\Comment{small}\n    \\State $s \\gets s + i$\n  \\ElsIf{$i = 1$}\n    \\State \\Return $s$\n  \\EndIf\n\\EndFor\n\\end{algorithmic}",
            "\\begin{lstlisting}[language=C]\nx = x % 2;\n\\end{lstlisting}",
            "while (x % 2 \\neq 0) { x = x - 1; y = 2; }",
        ],
        expect![[r#"
            [x := a+b]^1; while [y <= a * b]^2 do [a_1 := a % 2]^3
            --
            [y := 1]^1;
            // start
            while [x != 1]^2 do
              [y := x * y]^3;
              [x := x-1]^4;
            [skip]^5
            --
            s := 0
            i := 1
            while i <= n do
              if i >= 2 and s < 9 then /* small */
                s := s + i
              else if i = 1 then
                return s
              endif
              endif
              i := i + 1
            endwhile
            --
            x = x % 2;
            --
            while (x % 2 != 0) { x = x - 1; y = 2; }
            --
        "#]],
    );
    assert!(plain(&parse(r"x := \sqrt{y}")).is_none());
}

#[test]
fn a_quick_fix_leaves_the_other_sugar() {
    let (program, span) = with_cursor("x++;\n$0for i := 1 to 3 do y += i endfor");
    let shown = actions(&program, &Settings::default(), span).into_iter().map(|action| {
        let (code, error) = action.fixes.unwrap();
        format!(
            "{} ({code:?} at {})\n{}\n",
            action.title,
            error.of(program.text()),
            apply_edits(program.text(), &action.edits)
        )
    });
    expect![[r#"
        Write this for loop as a while loop (Unsupported at for)
        x++;
        i := 1;
        while i <= 3 do y += i; i := i + 1 endwhile
        Rewrite the whole file as plain While (Unsupported at for)
        x := x + 1;
        i := 1;
        while i <= 3 do y := y + i; i := i + 1 endwhile
    "#]]
    .assert_eq(&shown.collect::<String>());
}
