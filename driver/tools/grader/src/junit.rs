//! A report as JUnit XML, with every attribute that Jenkins's schema requires.

use std::io;
use std::time::Duration;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use crate::wording::visible;

pub struct Row<'a> {
    pub class: &'a str,
    pub name: &'a str,
    /// What is wrong: one line, and perhaps details after it.
    pub failure: Option<&'a str>,
    pub time: Duration,
}

pub fn report(rows: &[Row]) -> io::Result<Vec<u8>> {
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let tests = rows.len().to_string();
    let failures = rows.iter().filter(|row| row.failure.is_some()).count().to_string();
    xml.create_element("testsuite")
        .with_attributes([("name", "septet"), ("tests", &tests), ("failures", &failures)])
        .with_attribute(("errors", "0"))
        .write_inner_content(|xml| rows.iter().try_for_each(|row| case(row, xml)))?;
    Ok([xml.into_inner(), b"\n".to_vec()].concat())
}

fn case(row: &Row, xml: &mut Writer<Vec<u8>>) -> io::Result<()> {
    let (class, name) = (visible(row.class), visible(row.name));
    let time = format!("{:.3}", row.time.as_secs_f64());
    let attributes = [("classname", class.as_str()), ("name", &name), ("time", &time)];
    let element = xml.create_element("testcase").with_attributes(attributes);
    match row.failure.map(visible) {
        None => element.write_empty(),
        Some(failure) => element.write_inner_content(|xml| {
            let summary = failure.lines().next().unwrap_or_default();
            let element = xml.create_element("failure").with_attribute(("message", summary));
            element.write_text_content(BytesText::new(&failure)).map(drop)
        }),
    }
    .map(drop)
}
