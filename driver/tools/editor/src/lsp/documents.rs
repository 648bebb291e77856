//! The texts that the editor has open. Each is compiled when it is first needed after a change.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use ir_formats::{Language, Span};
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Location,
    TextEdit, Uri, WorkspaceEdit,
};
use septet_compiler::{Input, language_name};
use serde_json::Value;

use crate::analysis::Analysis;
use crate::text::{Mapping, Text};
use crate::{Configure, setup};

/// Those that have a file extension of their own.
const LANGUAGES: [Language; 5] = {
    use Language::*;
    [Triangle, Minitriangle, ConcurrentPascal, Parva, Epl]
};

pub struct Documents<'a> {
    configure: Configure<'a>,
    /// The setting that makes .tri files extended Triangle.
    extended: bool,
    open: BTreeMap<String, Document>,
    /// Those whose messages the editor has not got yet, with those that it has closed.
    changed: Vec<Uri>,
}

struct Document {
    uri: Uri,
    version: i32,
    /// What the editor calls its language.
    language: String,
    text: Text,
    view: Option<Result<View, String>>,
}

/// One version of a document, compiled.
pub struct View {
    pub uri: Uri,
    pub analysis: Analysis,
    pub mapping: Mapping,
}

impl<'a> Documents<'a> {
    pub fn new(configure: Configure<'a>) -> Self {
        Documents { configure, extended: false, open: BTreeMap::new(), changed: Vec::new() }
    }

    /// Editors send the settings with or without the name of their section.
    pub fn configure(&mut self, settings: &Value) {
        let settings = settings.get("septet").unwrap_or(settings);
        if let Some(extended) = settings["extendedTriangle"].as_bool() {
            self.extended = extended;
            self.forget_analyses();
        }
    }

    pub fn forget_analyses(&mut self) {
        for document in self.open.values_mut() {
            document.view = None;
            self.changed.push(document.uri.clone());
        }
    }

    pub fn open(&mut self, params: DidOpenTextDocumentParams) {
        let lsp_types::TextDocumentItem { uri, language_id, version, text } = params.text_document;
        self.changed.push(uri.clone());
        let document =
            Document { uri, version, language: language_id, text: Text::new(text), view: None };
        self.open.insert(document.uri.to_string(), document);
    }

    pub fn change(&mut self, params: DidChangeTextDocumentParams) {
        let Some(document) = self.open.get_mut(params.text_document.uri.as_str()) else { return };
        for change in params.content_changes {
            document.text = match change.range {
                Some(range) => document.text.edited(range, &change.text),
                None => Text::new(change.text),
            };
        }
        (document.version, document.view) = (params.text_document.version, None);
        self.changed.push(params.text_document.uri);
    }

    pub fn close(&mut self, params: DidCloseTextDocumentParams) {
        self.open.remove(params.text_document.uri.as_str());
        self.changed.push(params.text_document.uri);
    }

    /// Each with its version, unless it has been closed.
    pub fn take_changed(&mut self) -> Vec<(Uri, Option<i32>)> {
        self.changed.sort();
        self.changed.dedup();
        let version = |uri: &Uri| self.open.get(uri.as_str()).map(|document| document.version);
        self.changed.drain(..).map(|uri| (uri.clone(), version(&uri))).collect()
    }

    /// The options that apply to a file.
    pub fn words(&self, uri: &Uri) -> Result<Vec<String>, String> {
        setup::words_for(&path_of(uri), self.extended)
    }

    /// An open document, or why it cannot be compiled at all.
    pub fn view(&mut self, uri: &Uri) -> Option<&Result<View, String>> {
        let (configure, extended) = (self.configure, self.extended);
        let document = self.open.get_mut(uri.as_str())?;
        if document.view.is_none() {
            let view = catch_unwind(AssertUnwindSafe(|| document.compile(configure, extended)));
            document.view =
                Some(view.unwrap_or_else(|_| Err("the compiler has broken down".into())));
        }
        document.view.as_ref()
    }
}

impl Document {
    fn compile(&self, configure: Configure, extended: bool) -> Result<View, String> {
        // A text that has not been saved has no extension yet, but the editor knows its language.
        let mut path = path_of(&self.uri);
        let language = LANGUAGES.into_iter().find(|&it| language_name(it) == self.language);
        let extension = language.map_or(self.language.as_str(), |it| it.rules().extension);
        let stand_in = format!("untitled.{extension}");
        if !Input::is_program(&path.to_string_lossy()) && Input::is_program(&stand_in) {
            path = PathBuf::from(stand_in);
        }
        let setup = setup::read(setup::words_for(&path, extended)?, configure)?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let analysis =
            Analysis::new(&name, self.text.as_str(), setup).map_err(|it| it.to_string())?;
        let mapping = Mapping::new(self.text.clone(), &analysis.text);
        Ok(View { uri: self.uri.clone(), analysis, mapping })
    }
}

fn path_of(uri: &Uri) -> PathBuf {
    let path = uri.path().as_estr().decode().into_string_lossy();
    let host = uri.authority().map_or("", |authority| authority.as_str());
    PathBuf::from(match path.as_bytes() {
        [b'/', _, b':', ..] if cfg!(windows) => path[1..].to_owned(),
        _ if cfg!(windows) && !host.is_empty() => format!("//{host}{path}"),
        _ => path.into_owned(),
    })
}

impl View {
    pub fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.mapping.range(span))
    }

    /// Puts each text in the place of its span.
    pub fn edit<'t>(&self, edits: impl Iterator<Item = (Span, &'t str)>) -> WorkspaceEdit {
        let edit = |(span, text)| {
            TextEdit::new(self.mapping.range(span), self.mapping.with_line_ends(text))
        };
        WorkspaceEdit::new([(self.uri.clone(), edits.map(edit).collect())].into())
    }
}
