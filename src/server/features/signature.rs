//! Signature help.

use std::ops::Range;

use ls_types::{ParameterInformation, ParameterLabel, SignatureHelp, SignatureInformation};

use super::params::At;
use crate::ide::signature::{Signature, signature};
use crate::server::document::View;
use crate::server::protocol::errors::Result;

pub fn signature_help(view: &mut View, At { position }: At) -> Result<Option<SignatureHelp>> {
    Ok(signature(view.program, view.positions.offset(position)).map(|Signature { label, parameters, active }| {
        // Offsets are better than a name, which is searched for: `a` is found in the `max` of `max(a, b)`.
        let units = |offset: usize| label[..offset].encode_utf16().count() as u32;
        let convert = |bytes: Range<usize>| ParameterInformation {
            label: match view.capabilities.parameter_offsets {
                true => ParameterLabel::LabelOffsets([bytes.start, bytes.end].map(units)),
                false => ParameterLabel::Simple(label[bytes].to_owned()),
            },
            documentation: None,
        };
        let parameters = Some(parameters.into_iter().map(convert).collect());
        SignatureHelp {
            signatures: vec![SignatureInformation { label, documentation: None, parameters, active_parameter: None }],
            active_signature: Some(0),
            active_parameter: Some(active as u32),
        }
    }))
}
