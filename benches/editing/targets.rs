//! The realistic program: every server's figures, and ours against the targets.

use serde_json::{Value, json};

use crate::editor::{Change, Editor, position};
use crate::peers::{Peer, Server};
use crate::program::{Language, Program};
use crate::report::{self, Series, count, memory, time, verdict};
use crate::shapes::Shape;
use crate::{Options, Part, Result, check, realistic};

const OPENINGS: usize = 5;
const SCREENFUL: usize = 60;

struct Figures {
    open: Series,
    keystroke: Series,
    peak_memory: Option<f64>,
    diagnostics: usize,
}

struct Targets<'a> {
    options: &'a Options,
    ours: Server,
    rows: Vec<[String; 5]>,
}

pub fn run(options: &Options) -> Result<()> {
    let mut targets = Targets { options, ours: Server::ours(options), rows: Vec::new() };
    let [small, large] = options.sizes();
    let program = realistic::generate(small);

    let mut ruff_keystroke = None;
    if options.wants(Part::Small) || options.wants(Part::Keystroke) || options.wants(Part::Requests) {
        let (ours, ruff) = targets.compare(&program, small)?;
        ruff_keystroke = ruff.as_ref().map(|ruff| ruff.keystroke.median());
        if options.wants(Part::Keystroke) {
            targets.whole_keystrokes(ruff_keystroke)?;
        }
        targets.against_ruff(small, &ours, ruff.as_ref(), 25.0, 5.0);
        let name = format!("open to first diagnostics, {} blocks", count(small));
        let limit = ruff.as_ref().map(|ruff| ruff.open.median());
        targets.add_time(&name, &ours.open, "ruff's", limit);
    }
    if options.wants(Part::Large) {
        let (ours, ruff) = targets.compare(&realistic::generate(large), large)?;
        targets.against_ruff(large, &ours, ruff.as_ref(), 50.0, 5.0);
    }
    if options.wants(Part::Jumps) {
        targets.jumps(small / 10)?;
    }
    if options.wants(Part::Leak) {
        targets.leak(&program)?;
    }
    if options.wants(Part::Requests) {
        targets.requests(&program, ruff_keystroke)?;
    }
    if options.wants(Part::Statements) {
        targets.statements(&program, Language::While, "with labels")?;
        targets.statements(&program, Language::UnlabelledWhile, "without labels")?;
        targets.statements(&realistic::generate(large), Language::While, &format!("{} blocks", count(large)))?;
    }
    if options.wants(Part::Worst) {
        targets.worst_edits(&program)?;
    }
    if !targets.rows.is_empty() {
        report::table("Targets", &["", "measured", "p95", "limit", "target"]);
        targets.rows.iter().for_each(|row| report::row(row));
    }
    Ok(())
}

impl Targets<'_> {
    /// Prints the figures of all servers, and returns ours and ruff's.
    fn compare(&self, program: &Program, blocks: usize) -> Result<(Figures, Option<Figures>)> {
        let columns = ["server", "open", "keystroke, median", "p95", "keystrokes", "peak memory", "diagnostics"];
        report::table(&format!("{} blocks", count(blocks)), &columns);
        let ours = self.measure(&self.ours, program)?;
        let mut ruff = None;
        for &peer in &self.options.peers {
            let server = Server::peer(peer);
            match self.measure(&server, program) {
                Ok(figures) if peer == Peer::Ruff => ruff = Some(figures),
                Ok(_) => {}
                Err(error) => report::row(&[server.title(), format!("not measured: {error}")]),
            }
        }
        println!("\n{}", check::describe(self.options, &program.spell(Language::While))?);
        Ok((ours, ruff))
    }

    fn measure(&self, server: &Server, program: &Program) -> Result<Figures> {
        let (mut editor, open) = self.open_repeatedly(server, program)?;
        let keystroke = self.series(|| editor.keystroke())?;
        let (peak_memory, diagnostics) = (editor.peak_memory(), editor.published_diagnostics());
        editor.confirm_that_errors_are_found()?;
        let figures = Figures { open, keystroke, peak_memory, diagnostics };
        report::row(&[
            server.title(),
            time(figures.open.median()),
            time(figures.keystroke.median()),
            time(figures.keystroke.p95()),
            count(figures.keystroke.len()),
            memory(figures.peak_memory),
            count(figures.diagnostics),
        ]);
        Ok(figures)
    }

    fn against_ruff(
        &mut self,
        blocks: usize,
        ours: &Figures,
        ruff: Option<&Figures>,
        times_faster: f64,
        times_smaller: f64,
    ) {
        let name = format!("diagnostics alone, {} blocks", count(blocks));
        let limit = ruff.map(|ruff| ruff.keystroke.median() / times_faster);
        self.add_time(&name, &ours.keystroke, &format!("1/{times_faster} of ruff's"), limit);

        let name = format!("peak memory, {} blocks", count(blocks));
        let rule = format!("1/{times_smaller} of ruff's");
        let limit = ruff.and_then(|ruff| ruff.peak_memory).map(|peak| peak / times_smaller);
        self.add_memory(&name, ours.peak_memory, &rule, limit);
    }

    fn whole_keystrokes(&mut self, ruff_keystroke: Option<f64>) -> Result<()> {
        let [small, large] = self.options.sizes();
        for (is_right, name) in [(true, "the editor's whole keystroke"), (false, "the same with a wrong claim")] {
            let (short, long) = (self.whole_keystroke(small, is_right)?, self.whole_keystroke(large, is_right)?);
            let limit = ruff_keystroke.map(|ruff| ruff / 5.0);
            self.add_time(&format!("{name}, {} blocks", count(small)), &short, "1/5 of ruff's keystroke", limit);
            let limit = Some(3.0 * short.median());
            self.add_time(&format!("{name}, {} blocks", count(large)), &long, "3 times the row above", limit);
        }
        Ok(())
    }

    fn whole_keystroke(&self, blocks: usize, is_right: bool) -> Result<Series> {
        let source = realistic::generate(blocks).spell(Language::While).with_claim(is_right);
        let (mut editor, _) = Editor::open(&self.ours, source)?;
        let mut any_content = [false; 3];
        let series = self.series(|| {
            let (time, has_content) = editor.whole_keystroke()?;
            any_content = std::array::from_fn(|request| any_content[request] || has_content[request]);
            Ok(time)
        })?;
        if any_content.contains(&false) || editor.has_wrong_claim() == is_right {
            return Err("a request of the whole keystroke was always empty, or its claim was misjudged".into());
        }
        Ok(series)
    }

    /// Python has no `goto`, so ruff gets the structured program.
    fn jumps(&mut self, blocks: usize) -> Result<()> {
        let keystroke = |server: &Server, source| {
            let (mut editor, _) = Editor::open(server, source)?;
            let series = self.series(|| editor.keystroke())?;
            editor.confirm_that_errors_are_found().map(|()| series)
        };
        let python = realistic::generate(blocks).spell(Language::Python);
        let ruff = self.options.peers.contains(&Peer::Ruff).then(|| keystroke(&Server::peer(Peer::Ruff), python));
        let limit = ruff.and_then(Result::ok).map(|ruff| ruff.median());
        let ours = keystroke(&self.ours, Shape::Gotos.source(blocks))?;
        self.add_time(&format!("diagnostics with jumps, {} blocks", count(blocks)), &ours, "ruff's keystroke", limit);
        Ok(())
    }

    fn leak(&mut self, program: &Program) -> Result<()> {
        let (mut editor, _) = Editor::open(&self.ours, program.spell(Language::While))?;
        let mut memory_after = |edits: usize| -> Result<_> {
            for round in 0..edits / 4 {
                editor.keystroke()?;
                editor.keystroke()?;
                editor.insert_and_delete_statement(round % 2 == 0)?;
            }
            Ok(editor.resident_memory())
        };
        let (early, late) = (memory_after(1_000)?, memory_after(9_000)?);
        let limit = early.map(|early| 1.1 * early);
        self.add_memory("memory after 10,000 edits", late, "10% more than after 1,000", limit);
        Ok(())
    }

    fn requests(&mut self, program: &Program, ruff_keystroke: Option<f64>) -> Result<()> {
        let (mut editor, _) = Editor::open(&self.ours, program.spell(Language::While))?;
        for (name, method) in [
            ("hover", "textDocument/hover"),
            ("code actions", "textDocument/codeAction"),
            ("a screenful of hints", "textDocument/inlayHint"),
        ] {
            let mut any_content = false;
            let series = self.series(|| {
                let change = editor.change_something()?;
                let (time, content) = editor.request(&change, method, params_at(method, &change))?;
                any_content |= content;
                Ok(time)
            })?;
            if !any_content {
                return Err(format!("every answer to {method} was empty").into());
            }
            let name = format!("an edit and then {name}");
            self.add_time(&name, &series, "ruff's keystroke", ruff_keystroke);
        }
        Ok(())
    }

    fn statements(&mut self, program: &Program, language: Language, kind: &str) -> Result<()> {
        let (mut editor, _) = Editor::open(&self.ours, program.spell(language))?;
        for (statement, is_conditional) in [("an assignment", false), ("an `if`", true)] {
            let [keystroke, inserting, deleting] = Series::measure_several(self.options, self.options.samples, || {
                let [inserting, deleting] = editor.insert_and_delete_statement(is_conditional)?;
                Ok([editor.keystroke()?, inserting, deleting])
            })?;
            let limit = Some(3.0 * keystroke.median());
            self.add_time(&format!("inserting {statement}, {kind}"), &inserting, "3 keystrokes", limit);
            self.add_time(&format!("deleting {statement}, {kind}"), &deleting, "3 keystrokes", limit);
        }
        Ok(())
    }

    fn worst_edits(&mut self, program: &Program) -> Result<()> {
        const RULE: &str = "opening the file";
        let (mut editor, open) = self.open_repeatedly(&self.ours, program)?;
        let limit = Some(open.median());
        for opener in ["(", "[", "/*"] {
            let [typing, removing] = Series::measure_several(self.options, 40, || editor.type_at_top(opener))?;
            self.add_time(&format!("an unclosed `{opener}` at the top"), &typing, RULE, limit);
            self.add_time(&format!("removing that `{opener}`"), &removing, RULE, limit);
        }
        let series = Series::measure(self.options, 40, || editor.change_first_constant())?;
        self.add_time("a constant used all over the file", &series, RULE, limit);

        let chain = Shape::ConstantChain.generate(self.options.blocks);
        let (mut editor, open) = self.open_repeatedly(&self.ours, &chain)?;
        let series = Series::measure(self.options, 40, || editor.change_first_constant())?;
        self.add_time("the first of a chain of constants", &series, RULE, Some(open.median()));
        Ok(())
    }

    /// Opens the program in one fresh server after another, and keeps the last.
    fn open_repeatedly(&self, server: &Server, program: &Program) -> Result<(Editor, Series)> {
        let mut last = None;
        let series = Series::measure(self.options, OPENINGS, || {
            drop(last.take());
            let (editor, time) = Editor::open(server, program.spell(server.language))?;
            last = Some(editor);
            Ok(time)
        })?;
        Ok((last.ok_or("nothing was opened")?, series))
    }

    fn series(&self, sample: impl FnMut() -> Result<f64>) -> Result<Series> {
        Series::measure(self.options, self.options.samples, sample)
    }

    fn add_time(&mut self, name: &str, series: &Series, rule: &str, limit: Option<f64>) {
        let rule = limit.map_or(rule.into(), |limit| format!("{rule}: {}", time(limit)));
        let verdict = verdict(Some(series.median()), limit);
        self.rows.push([name.into(), time(series.median()), time(series.p95()), rule, verdict]);
    }

    fn add_memory(&mut self, name: &str, measured: Option<f64>, rule: &str, limit: Option<f64>) {
        let rule = format!("{rule}: {}", memory(limit));
        self.rows.push([name.into(), memory(measured), String::new(), rule, verdict(measured, limit)]);
    }
}

fn params_at(method: &str, change: &Change) -> Value {
    let cursor = position((change.line, change.column));
    let top = change.line.saturating_sub(SCREENFUL / 2);
    match method {
        "textDocument/hover" => json!({"position": cursor}),
        "textDocument/codeAction" => {
            json!({"range": {"start": cursor, "end": cursor}, "context": {"diagnostics": []}})
        }
        _ => json!({"range": {"start": position((top, 0)), "end": position((top + SCREENFUL, 0))}}),
    }
}
