mod calls;
mod formats;
mod naive;
mod stepping;
mod tables;
mod worked;
mod working;

use serde_json::{Value, json};

use super::write_tables;
use crate::facts::Tables;
use crate::framework::Refusal;
use crate::render::Format;
use crate::settings::TableOptions;
use crate::testing::parse;
use crate::working::{ExplainRequest, explain};

/// From the editors' setting names.
fn options(settings: Value) -> TableOptions {
    serde_json::from_value(settings).unwrap()
}

/// Every analysis, under each combination of the options that bear on it.
fn variants() -> Vec<(&'static str, TableOptions)> {
    let mut variants = vec![("rd", json!({})), ("copies", json!({}))];
    for (commutative, conditions) in [(false, false), (true, false), (false, true), (true, true)] {
        variants
            .extend(["ae", "vb"].map(|name| (name, json!({ "commutative": commutative, "conditions": conditions }))));
    }
    variants.extend(["none", "all", "x,a,absent"].map(|live| ("lv", json!({ "liveAtExit": live }))));
    variants.extend(["branch", "sets", "flat"].map(|constants| ("cp", json!({ "constants": constants }))));
    variants.extend([
        ("rd", json!({ "definitionsAtStart": "none" })),
        ("dom", json!({})),
        ("slv", json!({})),
        ("slv", json!({ "liveAtExit": "all" })),
    ]);
    variants.push(("cp", json!({ "constants": "flat", "unassigned": "undef" })));
    variants.into_iter().map(|(name, settings)| (name, options(settings))).collect()
}

fn analyze(text: &str, analyses: &[&'static str], format: Format) -> String {
    let mut output = Vec::new();
    let (program, options) = (parse(text), TableOptions::default());
    let tables = Tables::new(&program, &options);
    write_tables(&tables, &tables.analyses(analyses).unwrap(), format, None, &mut output).unwrap();
    String::from_utf8(output).unwrap()
}

/// `request` holds the fields of an [`ExplainRequest`], and any table options.
fn working(text: &str, request: Value) -> Result<String, Refusal> {
    let options = options(request.clone());
    explain(&Tables::new(&parse(text), &options), &serde_json::from_value::<ExplainRequest>(request).unwrap())
}

/// One section of the working, as JSON.
fn section(text: &str, name: &str, mut request: Value) -> Value {
    (request["show"], request["format"]) = (json!([name]), json!("json"));
    serde_json::from_str::<Value>(&working(text, request).unwrap()).unwrap()[name].take()
}

/// One field of each row.
fn column(rows: &Value, key: &str) -> Value {
    rows.as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}
