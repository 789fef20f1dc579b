//! Classic lecture examples, laid out as they appear on slides.

pub const AVAILABLE: &str = "[x := a+b]1;\n[y := a*b]2;\nwhile [y > a+b]3 do\n  [a := a+1]4;\n  [x := a+b]5\n";
pub const AVAILABLE_PASTED: &str = "[x := a+b]1;\n[y := a*b]2;\nwhile [y > a+b]3 do\n\n[a := a+1]4;\n[x := a+b]5\n";
pub const GREATEST_SOLUTION: &str = "[x := a+b]1;\nwhile [true]2 do\n[skip]3;\n";
pub const BRANCH_CONSTANTS: &str =
    "[y := 5]1;\n[z := 1+y]2;\nif [x = 5]3\n\nthen [w := x+1]4;\nelse [w := y+1]5\n\n[skip]6\n";
pub const CLOSING_WORDS: &str =
    "x := y*z;\nm := z/n;\nwhile y*z > 0 do\nif z/n > l then\nz := y*z\nelse\nz := y*z - 1\nend;\nm := z/n\nend\n";
pub const TWO_VALUES: &str = "t1 := x+y; t2 := c+d;\nif p > 0 then (x := 0; m := x+y) else (t5 := a-b; c := -1);\nm := a-b; t8 := x+y; t9 := c+d\n";
pub const COMMUTED: &str = "(if p > 0 then u := x+y else v := y+x); w := x+y";
pub const SWAPPED_CONSTANTS: &str = "if p > 0 then (x := 2; y := 3) else (x := 3; y := 2); z := x+y";
pub const ONE_SIDED: &str = "(if p > 0 then x := 4); q := x";
pub const LIVE: &str = "[x:=2]1; [y:=4]2; [x:=1]3; (if [y>x]4 then [z:=y]5 else [z:=y*y]6); [x:=z]7";
pub const VERY_BUSY: &str = "if [a>b]1 then ([x:=b-a]2; [y:=a-b]3) else ([y:=b-a]4; [x:=a-b]5)";

/// The usual lecture example of liveness.
pub const LIVE_WITH_GOTO: &str = "   a := 0\nL: b := a+1\n   c := c+b\n   a := b*2\n   if a < N goto L\n   return c\n";
/// An endless cycle that gains one constant in each pass.
pub const ENDLESS_COPIES: &str = "L: a = b\n   b = c\n   c = 1\n   goto L\n";
/// A loop with two ways in.
pub const IRREDUCIBLE: &str =
    "1: if p > 0 goto 4\n2: x := a+b\n3: if q > 0 goto 6\n4: y := a+b\n5: goto 2\n6: write a+b\n";
/// `x` is live, but never strongly.
pub const FAINT: &str = "while ? do (x := x+1; y := y+1); write y";

/// The textbook's example of a recursive procedure.
pub const FIBONACCI: &str = "\
begin proc fib(val z, u, res v) is^1
        if [z<3]^2 then [v:=u+1]^3
        else ([call fib(z-1,u,v)]^4_5; [call fib(z-2,v,v)]^6_7)
      end^8;
      [call fib(x,0,y)]^9_10
end
";
/// Its two calls must be kept apart.
pub const TWO_CONTEXTS: &str =
    "proc times(val z, res r) is [r := z*42]1 end; call times(0, x); call times(87, y); [skip]2";
/// It writes 1.
pub const STATIC_SCOPE: &str = "proc show() is write x end; proc hide(val x) is call show() end; x := 1; call hide(2)";
