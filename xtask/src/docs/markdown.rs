//! Finds the fenced blocks in a page.

pub struct Block {
    /// That of the opening fence, from 1.
    pub line: usize,
    /// The language, then any other words after the fence.
    pub words: Vec<String>,
    pub lines: Vec<String>,
}

impl Block {
    pub fn language(&self) -> &str {
        self.words.first().map_or("", String::as_str)
    }

    /// The name under which later blocks find it.
    pub fn file(&self) -> Option<&str> {
        self.words.iter().find_map(|word| word.strip_prefix("file="))
    }

    pub fn is_ignored(&self) -> bool {
        self.words.iter().any(|word| word == "ignore")
    }
}

pub fn blocks(page: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut lines = page.lines().zip(1..);
    while let Some((opening, line)) = lines.next() {
        let (indent, rest) = opening.split_at(opening.len() - opening.trim_start().len());
        let (fence, info) = rest.split_at(rest.len() - rest.trim_start_matches('`').len());
        if !fence.starts_with("```") || info.contains('`') {
            continue;
        }
        let inside = lines.by_ref().map(|(text, _)| text).take_while(|text| text.trim() != fence);
        let lines = inside.map(|text| text.strip_prefix(indent).unwrap_or(text).into()).collect();
        blocks.push(Block {
            line,
            words: info.split_whitespace().map(Into::into).collect(),
            lines,
        });
    }
    blocks
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_may_be_indented_or_hold_shorter_fences() {
        let page = "a `b`\n  ```lily file=x.lily\n   one\n  ```\n````text\n```\n````\n```x``` y\n";
        let [first, second] = &blocks(page)[..] else { panic!("there are two blocks") };
        assert_eq!((first.line, first.language(), first.file()), (2, "lily", Some("x.lily")));
        assert_eq!(first.lines, [" one"]);
        assert_eq!(second.lines, ["```"]);
    }
}
