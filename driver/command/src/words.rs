//! Splits a command into words, as the shell of this system would.

/// There are none if a quote is not closed.
pub fn split(line: &str) -> Option<Vec<String>> {
    if cfg!(windows) { split_without_escapes(line) } else { shlex::split(line) }
}

/// On Windows a backslash parts the folders of a path, so only quotes have a meaning.
fn split_without_escapes(line: &str) -> Option<Vec<String>> {
    let mut words = Vec::new();
    let mut word: Option<String> = None;
    let mut quote = None;
    for character in line.chars() {
        match quote {
            Some(open) if character == open => quote = None,
            None if character == '"' || character == '\'' => {
                quote = Some(character);
                word.get_or_insert_default();
            }
            None if character.is_whitespace() => words.extend(word.take()),
            _ => word.get_or_insert_default().push(character),
        }
    }
    words.extend(word);
    quote.is_none().then_some(words)
}

#[cfg(test)]
mod tests {
    use super::split_without_escapes;

    #[test]
    fn a_windows_path_keeps_its_backslashes() {
        let words = split_without_escapes(r#"python  work\name.py "C:\My Files\" 'it"s' """#);
        assert_eq!(words.unwrap(), ["python", r"work\name.py", r"C:\My Files\", "it\"s", ""]);
        assert_eq!(split_without_escapes("python \"name.py"), None);
    }
}
