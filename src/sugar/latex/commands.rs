//! What the commands of LaTeX and of its packages for algorithms mean in a program.

#[derive(Clone, Copy)]
pub enum Meaning {
    Sign(&'static str),
    /// It needs spaces around it.
    Word(&'static str),
    /// Each `#` is an argument.
    Template(&'static str),
    /// It only changes how its argument looks.
    Font,
    /// So many columns at the start of a line, and a space elsewhere.
    Space(usize),
    /// The same, as wide as its argument says.
    SpaceOfWidth,
    NewLine,
    Begin,
    /// With this many arguments.
    Nothing(usize),
}

pub fn meaning(command: &str) -> Option<Meaning> {
    use Meaning::*;
    Some(match command {
        "le" | "leq" | "leqslant" => Sign("<="),
        "ge" | "geq" | "geqslant" => Sign(">="),
        "ne" | "neq" => Sign("!="),
        "lt" | "textless" => Sign("<"),
        "gt" | "textgreater" => Sign(">"),
        "times" | "cdot" | "ast" => Sign("*"),
        "div" => Sign("/"),
        "%" | "bmod" | "mod" => Sign("%"),
        "gets" | "leftarrow" | "coloneq" | "coloneqq" | "assign" => Sign(":="),
        "{" | "lbrace" => Sign("{"),
        "}" | "rbrace" => Sign("}"),
        "lbrack" => Sign("["),
        "rbrack" => Sign("]"),
        "_" => Sign("_"),
        "&" => Sign("&"),
        "colon" => Sign(":"),
        "ell" => Sign("ℓ"),
        "land" | "wedge" => Word("and"),
        "lor" | "vee" => Word("or"),
        "lnot" | "neg" => Word("not"),
        "frac" | "dfrac" | "tfrac" => Template("((#)/(#))"),
        " " | "," | ";" | ":" | ">" | "\n" | "\r" | "quad" | "enspace" | "indent" => Space(2),
        "qquad" => Space(4),
        "hspace" | "phantom" | "hphantom" => SpaceOfWidth,
        "\\" | "newline" | "par" | "cr" => NewLine,
        "begin" => Begin,
        "end" | "label" | "caption" | "vspace" | "usepackage" | "documentclass" | "color" => Nothing(1),
        "[" | "]" | "(" | ")" | "!" | "/" | "=" | "left" | "right" | "big" | "bigl" | "bigr" | "Big" => Nothing(0),
        "noindent" | "centering" | "hline" | "nonumber" | "notag" | "displaystyle" => Nothing(0),
        "mbox" | "hbox" | "emph" | "underline" | "ensuremath" | "operatorname" | "bm" | "boldsymbol" => Font,
        "kw" | "keyword" | "code" => Font,
        _ if is_font_switch(command) => Nothing(0),
        _ if command.starts_with("text") || command.starts_with("math") => Font,
        _ => return of_algorithms(&command.to_ascii_lowercase()),
    })
}

/// It holds for the rest of its braces, as in `{\bf while}`.
pub fn is_font_switch(command: &str) -> bool {
    ["bf", "tt", "it", "rm", "sf", "sc", "em", "bfseries", "ttfamily", "sffamily", "itshape", "small", "footnotesize"]
        .contains(&command)
}

/// The packages differ in the letter case.
fn of_algorithms(command: &str) -> Option<Meaning> {
    use Meaning::*;
    const WORDS: [&str; 26] = [
        "then", "else", "do", "skip", "true", "false", "not", "and", "or", "od", "fi", "endif", "endwhile", "endfor",
        "repeat", "return", "print", "write", "read", "to", "downto", "goto", "break", "continue", "assert", "assume",
    ];
    Some(match command {
        "state" | "statex" => Nothing(0),
        "if" => Template("if # then"),
        "elsif" | "elseif" => Template("elif # then"),
        "while" => Template("while # do"),
        "for" => Template("for # do"),
        "until" => Template("until #"),
        "procedure" => Template("proc #(#) is"),
        "function" => Template("#(#) {"),
        "call" => Template("#(#)"),
        "comment" => Template("/* # */"),
        "endprocedure" => Word("end"),
        "endfunction" => Word("}"),
        "kwto" => Word("to"),
        _ => Word(WORDS.into_iter().find(|word| *word == command)?),
    })
}
