//! A unified diff that `patch` applies: of the bytes in a file, whose lines only LF ends.

use similar::group_diff_ops;
use similar::udiff::UnifiedHunkHeader;

use crate::text::diff_lines;

const LINES_OF_CONTEXT: usize = 3;

pub fn unified_diff(name: &str, old: &[u8], new: &[u8]) -> Vec<u8> {
    let [old, new] = [old, new].map(|bytes| bytes.split_inclusive(|byte| *byte == b'\n').collect::<Vec<_>>());
    let operations = diff_lines(&old, &new);
    let mut diff = Vec::new();
    for hunk in group_diff_ops(operations, LINES_OF_CONTEXT) {
        if diff.is_empty() {
            // Without the tab, a name ends at its first space.
            let end = if name.contains(' ') { "\t" } else { "" };
            diff.extend(format!("--- {name}{end}\n+++ {name}{end}\n").bytes());
        }
        diff.extend(format!("{}\n", UnifiedHunkHeader::new(&hunk)).bytes());
        for change in hunk.iter().flat_map(|operation| operation.iter_changes(&old, &new)) {
            diff.extend(change.tag().to_string().bytes());
            diff.extend(change.value());
            if !change.value().ends_with(b"\n") {
                diff.extend(b"\n\\ No newline at end of file\n");
            }
        }
    }
    diff
}
