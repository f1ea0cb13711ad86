//! Random words in every layout, whole or with one cell damaged.

use agcodes_field::{Random, format_element};

use super::*;

type Table = Vec<Vec<String>>;

/// Writes a table of cells as a file.
type Writer = fn(&Table) -> String;

fn rows(table: &Table, row: &dyn Fn(usize, &[String]) -> String) -> String {
    table.iter().enumerate().map(|(index, cells)| row(index, cells)).collect()
}

fn joined(table: &Table, within: &str, between: &str) -> String {
    table.iter().map(|cells| cells.join(within)).collect::<Vec<_>>().join(between)
}

fn names(table: &Table, prefix: &str, separator: &str) -> String {
    (0..table[0].len())
        .map(|column| format!("{prefix}{column}"))
        .collect::<Vec<_>>()
        .join(separator)
}

fn indexed(table: &Table, corner: &str, separator: &str) -> String {
    let row =
        |index: usize, cells: &[String]| format!("{index}{separator}{}\n", cells.join(separator));
    format!("{corner}{separator}{}\n{}", names(table, "", separator), rows(table, &row))
}

fn wrapped(cells: &[String], within: &str, between: &str) -> String {
    cells.chunks(3).map(|chunk| chunk.join(within)).collect::<Vec<_>>().join(between)
}

fn blocks(table: &Table) -> String {
    let block = |first: usize| {
        let last = table[0].len().min(first + 3);
        let row = |_, cells: &[String]| format!("   {}\n", cells[first..last].join("   "));
        format!("\n  Columns {} through {last}\n\n{}", first + 1, rows(table, &row))
    };
    format!("ans =\n{}", (0..table[0].len()).step_by(3).map(block).collect::<String>())
}

const WRITERS: [Writer; 27] = [
    |table| format!("{{\"id\": 7, \"word\": [{}]}}", joined(table, ", ", "]}\n{\"word\":[")),
    |table| {
        let turned = |cells: &[String]| format!("{},{}\n", cells[1..].join(","), cells[0]);
        let names: Vec<_> = (0..table[0].len()).map(|column| format!("c{column}")).collect();
        turned(&names) + &rows(table, &|_, cells| turned(cells))
    },
    |table| joined(table, " ", "\n"),
    |table| joined(table, ",", "\r\n"),
    |table| joined(table, ";", ";\r") + ";",
    |table| joined(table, "\t", "\n\n"),
    |table| format!("\"{}\"", joined(table, "\",\"", "\"\n\"")),
    |table| format!("Received today\n{}\n{}", names(table, "c", ","), joined(table, ",", "\n")),
    |table| format!(",{}\n,{}", names(table, "s", ","), joined(table, ",", "\n,")),
    |table| format!("{};note\n{};", names(table, "V", ";"), joined(table, ";", ";seen\n")),
    |table| {
        format!(
            "| {} |\n|---|---|\n| {} |",
            names(table, "c", " | "),
            joined(table, " | ", " |\n| ")
        )
    },
    |table| indexed(table, "", ","),
    |table| indexed(table, "", "\t"),
    |table| indexed(table, "id", ";"),
    |table| rows(table, &|index, cells| format!("word {index}: {}\n", cells.join(" "))),
    |table| format!("({})", joined(table, ", ", ")\n(")),
    |table| format!("[{}]", joined(table, "  ", "]\n[")),
    |table| format!("array([[{}]], dtype=uint8)", joined(table, ", ", "],\n       [")),
    |table| {
        format!("[{}]", rows(table, &|_, cells| format!("[{}]\n", wrapped(cells, " ", "\n  "))))
    },
    |table| {
        rows(table, &|_, cells| {
            format!("v := Codeword([ {} ], F);\n", wrapped(cells, ", ", ",\n  "))
        })
    },
    |table| format!("R = [{}]; % received", joined(table, " ", "; ")),
    |table| format!("R = [{}];", joined(table, ", ", ";\n")),
    |table| format!("R = [{}];", joined(table, " ", "\n")),
    |table| format!("r <- c({})", joined(table, ", ", ")\nr <- c(")),
    |table| rows(table, &|_, cells| format!("[1] {}\n", cells.join(" "))),
    |table| joined(table, "\n", "\n\n"),
    blocks,
];

/// The files for each field and layout.
const ROUNDS: usize = 24;
const DAMAGE: [&str; 14] =
    ["", "", "x", "o", "l1", "O5", "-", "NaN", "-1", "2.5", "99999", "#N/A", "1 1", "1,1"];

#[test]
fn each_word_reads_back_exactly_or_is_reported() {
    let mut random = Random::new(12);
    let (mut files, mut spared) = (0, 0);
    for order in [2, 7, 16, 256] {
        let field = Field32::new(order).unwrap();
        for round in 0..ROUNDS * WRITERS.len() {
            let mut below = |bound: usize| random.below(bound as u64) as usize;
            let (length, count, spelling) = (3 + below(6), 1 + below(4), below(4));
            let mut symbol = || (below(12) > 0).then(|| below(order as usize) as u64);
            let words: Vec<Vec<_>> =
                (0..count).map(|_| (0..length).map(|_| symbol()).collect()).collect();
            let spelled = |spelling: usize| -> Table {
                let cell = |symbol: &Option<u64>| match (*symbol, spelling) {
                    (None, _) => "?".to_owned(),
                    (Some(label), 0) => label.to_string(),
                    (Some(label), 1) => format!("{label}.0"),
                    (Some(label), 2) => format!("{label:#x}"),
                    (Some(label), _) => format_element(&field, field.element(label).unwrap()),
                };
                words.iter().map(|word| word.iter().map(cell).collect()).collect()
            };
            let expected: Vec<_> = spelled(0).iter().map(|cells| cells.join(" ")).collect();
            let (mut table, write) = (spelled(spelling), WRITERS[round % WRITERS.len()]);
            let read = |text: &str, options| {
                let reader = WordReader::new(text.as_bytes(), &field, length).with_options(options);
                reader.map(shown).collect::<Vec<_>>()
            };

            let text = write(&table);
            // Random labels may happen to count the rows or the columns.
            let mut options = ReadOptions::default();
            if read(&text, options)[0].contains("--no-header") {
                options.header = Some(false);
            }
            if read(&text, options)[0].contains("--no-index") {
                options.index = Some(false);
            }
            let found = read(&text, options);
            assert_eq!(found, expected, "GF({order}):\n{text}");

            let row = below(count);
            table[row][below(length)] = DAMAGE[below(DAMAGE.len())].to_owned();
            let text = write(&table);
            let found = read(&text, ReadOptions::default());
            let is_fault = |item: &String| item.starts_with("line ");
            let mut others = expected.iter().enumerate().filter(|it| it.0 != row).map(|it| it.1);
            let are_true =
                found.iter().all(|item| is_fault(item) || others.any(|word| word == item));
            assert!(are_true && found.iter().any(is_fault), "GF({order}):\n{text}\n{found:?}");
            files += 1;
            spared += usize::from(
                found.len() == count && found.iter().filter(|it| is_fault(it)).count() == 1,
            );
        }
    }
    // Mostly the damage costs its own word alone.
    assert!(100 * spared >= 95 * files, "{spared} of {files}");
}

/// Gives its bytes a few at a time, as a slow pipe does.
struct Trickle<'a>(&'a [u8], Random);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = buffer.len().min(1 + self.1.below(5) as usize);
        self.0.read(&mut buffer[..count])
    }
}

#[test]
fn words_do_not_depend_on_how_the_bytes_arrive() {
    let field = Field32::new(16).unwrap();
    let table: Table = BOTH.map(|word| word.split(' ').map(str::to_owned).collect()).into();
    for (seed, write) in WRITERS.iter().enumerate() {
        let text = write(&table);
        let input = Trickle(text.as_bytes(), Random::new(seed as u64));
        let found: Vec<_> = WordReader::new(input, &field, 4).map(shown).collect();
        assert_eq!(found, BOTH, "{text}");
    }
}
