mod formats;
mod naive;
mod stepping;
mod tables;
mod worked;
mod working;

use serde_json::{Value, json};

use super::write_tables;
use crate::facts::Tables;
use crate::render::Format;
use crate::settings::{AnalysisName, TableOptions};
use crate::testing::parse;
use crate::working::{ExplainRequest, Refusal, explain};

/// From the editors' setting names.
fn options(settings: Value) -> TableOptions {
    serde_json::from_value(settings).unwrap()
}

/// Every analysis, under each combination of the options that bear on it.
fn variants() -> Vec<(AnalysisName, TableOptions)> {
    use AnalysisName::*;
    let mut variants = vec![(Rd, json!({})), (Copies, json!({}))];
    for (commutative, conditions) in [(false, false), (true, false), (false, true), (true, true)] {
        variants.extend([Ae, Vb].map(|name| (name, json!({ "commutative": commutative, "conditions": conditions }))));
    }
    variants.extend(["none", "all", "x,a,absent"].map(|live| (Lv, json!({ "liveAtExit": live }))));
    variants.extend(["branch", "sets", "flat"].map(|constants| (Cp, json!({ "constants": constants }))));
    variants.push((Cp, json!({ "constants": "flat", "unassigned": "undef" })));
    variants.into_iter().map(|(name, settings)| (name, options(settings))).collect()
}

fn analyze(text: &str, analyses: &[AnalysisName], format: Format) -> String {
    let mut output = Vec::new();
    write_tables(&Tables::new(&parse(text), &TableOptions::default()), analyses, format, None, &mut output).unwrap();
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
