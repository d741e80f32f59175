//! `latex/`: a booktabs table or a pgfplots picture per file, the plots' data, and `all.tex`,
//! a document that holds them all.

mod frame;
mod layout;
mod plot;
mod table;
mod text;

use super::{Document, Format};
use anyhow::Result;
use text::escape;

const PREAMBLE: &str = include_str!("preamble.tex");

pub struct Latex;

impl Format for Latex {
    fn files(&self, document: &Document) -> Result<Vec<(String, String)>> {
        let mut files = Vec::new();
        let mut blocks = vec![format!("{PREAMBLE}\\begin{{document}}")];
        blocks.push(format!("\\section*{{{}}}", escape(&document.title)));
        blocks.extend(document.notes.iter().map(|note| escape(note)));
        for section in document.sections.iter().filter(|section| !section.is_empty()) {
            blocks.push(format!("\\subsection*{{{}}}", escape(&section.title)));
            let tables = section.filled_tables().flat_map(|table| {
                let has_namesake = section.plots.iter().any(|plot| plot.id == table.id);
                let id = format!("{}{}", table.id, if has_namesake { "--table" } else { "" });
                table::files(table, &id).into_iter().map(|(id, text)| (id, &table.caption, text))
            });
            let plots =
                section.plots.iter().map(|it| (it.id.clone(), &it.title, plot::picture(it)));
            for (id, caption, text) in tables.chain(plots) {
                blocks.push(format!("\\exhibit{{{id}}}{{{}}}", escape(caption)));
                files.push((format!("{id}.tex"), text));
            }
        }
        files.extend(
            document.plots().filter_map(|it| Some((format!("{}.dat", it.id), plot::data(it)?))),
        );
        files.push(("all.tex".to_owned(), blocks.join("\n\n") + "\n\n\\end{document}\n"));
        Ok(files.into_iter().map(|(name, text)| (format!("latex/{name}"), text)).collect())
    }
}
