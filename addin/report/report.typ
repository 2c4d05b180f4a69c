// Sets a report. All of its text arrives as JSON strings, which Typst never reads as markup.

#let report = json(bytes(sys.inputs.report))
#let (ink, muted, accent, hairline) = report.colours.map(rgb)
#let base = if report.compact { 9pt } else { 10.5pt }
#let space = if report.compact { 9pt } else { 16pt }
#let padding = report.cell_padding * 1pt

#set document(title: report.title, author: if report.author == "" { () } else { report.author })
#set text(font: ("Libertinus Serif", "STIXGeneral", "DejaVu Sans"), size: base, fill: ink, lang: "en", region: "gb")
#set par(leading: 0.58em, spacing: 0.95em)
#set page(
  paper: "a4",
  margin: (x: report.margin * 1pt, y: if report.compact { 48pt } else { 62pt }),
  footer: context {
    set text(8pt, fill: muted)
    let place = [Page #counter(page).display() of #counter(page).final().first()]
    grid(columns: (1fr, auto), column-gutter: 2em, report.footer, place)
  },
)
#show heading: set text(fill: accent, weight: "semibold")
#show heading.where(level: 1): set text(1.33 * base)
#show heading.where(level: 1): set block(above: 1.4 * space, below: 0.6 * space)
#show heading.where(level: 2): set text(1.1 * base)
#show heading.where(level: 2): set block(above: 1.2 * space, below: 0.5 * space)

#let caption(word, item) = block(sticky: true, above: space, below: 6pt, text(0.92 * base)[
  #text(fill: accent, weight: "bold")[#word #item.number.] #text(weight: "semibold", item.title)
])

#let notes(lines) = if lines.len() > 0 {
  set text(8pt, fill: muted, number-width: "proportional")
  par(leading: 0.5em, lines.join(" "))
}

// A word that is wider than its column may break anywhere.
#let fitting(words, column) = if words.len() < 16 { words } else {
  context words.split(" ").map(word => {
    let room = (column.width - column.gap) * 1pt - 2 * padding
    if measure(word).width > room { word.clusters().join(sym.zws) } else { word }
  }).join(" ")
}

#let entry((cell, column)) = {
  let body = text(fitting(cell.text, column), weight: if cell.bold { "bold" } else { "regular" }, fill: if cell.muted { muted } else { ink })
  if cell.struck { body = strike(body) }
  table.cell(fill: if cell.fill != none { rgb(cell.fill) }, inset: (right: padding + cell.indent * 1pt), body)
}

// An empty column on the left holds the first rows together, and the last ones with the notes, across a page's end.
#let panel(part, size, lines) = {
  set text(size, number-width: "tabular", number-type: "lining")
  set par(leading: 0.42em)
  let (last, count) = (part.rows.len(), part.columns.len())
  let foot = if part.total { 1 } else { part.foot }
  let is-ruled(y) = y <= 1 or (foot > 0 and y == last + 1 - foot)
  let rule(y, weight) = table.hline(y: y, end: count + 1, stroke: weight + ink)
  let held(y, rows) = table.cell(x: 0, y: y, rowspan: rows, breakable: false, inset: 0pt, [])
  let side(x) = if part.columns.at(x - 1, default: (align: "left")).align == "left" { left } else { right }
  let in-row(cells) = (..cells, table.cell(inset: 0pt, []))
  table(
    columns: (0pt, ..part.columns.map(column => column.width * 1pt), 1fr),
    align: (x, y) => side(x) + (if y == 0 { bottom } else { top }),
    inset: (x, y) => (
      left: padding + part.columns.at(x - 1, default: (gap: 0)).gap * 1pt,
      right: padding,
      top: if is-ruled(y) { 4pt } else { 0.3 * size },
      bottom: if y == last or is-ruled(y + 1) { 4.5pt } else { 0.3 * size },
    ),
    stroke: none,
    table.header(
      rule(0, 0.8pt),
      [],
      ..in-row(part.columns.map(column => text(weight: "semibold", fitting(column.heading, column)))),
      rule(1, 0.4pt),
    ),
    ..if part.may_break { (held(1, 5), ..range(6, last - 3).map(y => held(y, 1)), held(last - 3, 5)) } else {
      (held(1, last + 1),)
    },
    ..part.rows.map(row => in-row(row.zip(part.columns).map(entry))).flatten(),
    table.cell(colspan: count + 1, align: left, inset: (x: 0pt, bottom: 0pt, top: if lines == () { 0pt } else { 5pt }), notes(lines)),
    ..if foot > 0 { (rule(last + 1 - foot, 0.4pt),) },
    rule(last + 1, 0.8pt),
  )
}

#let show-table(item) = for (place, part) in item.panels.enumerate() {
  let is-last = place == item.panels.len() - 1
  if place > 0 {
    block(sticky: true, above: 9pt, below: 5pt, text(8pt, fill: muted, style: "italic")[Table #item.number, continued])
  } else if item.number != none {
    caption("Table", item)
  }
  block(
    breakable: part.may_break,
    above: if item.number == none { 0.8 * space } else { 5pt },
    below: if is-last { space } else { 9pt },
    panel(part, item.font_size * 1pt, if is-last { item.notes } else { () }),
  )
}

#let show-figures(row) = block(breakable: false, above: space, below: space, grid(
  columns: row.figures.map(_ => 1fr),
  column-gutter: report.gutter * 1pt,
  row-gutter: 5pt,
  ..row.figures.map(item => caption("Figure", item)),
  ..row.figures.map(item => image(bytes(item.svg), format: "svg", width: 100%, alt: item.title)),
  ..row.figures.map(item => notes(item.notes)),
))

#let show-key-figures(item) = block(breakable: false, above: space, below: space, grid(
  columns: item.rows.first().map(_ => 1fr),
  column-gutter: 12pt,
  row-gutter: 0.8 * space,
  ..item.rows.flatten().map(figure => block(width: 100%, stroke: (top: 0.5pt + hairline), inset: (top: 7pt), {
    set par(leading: 0.42em, spacing: 5pt)
    par(text(if figure.value.len() > 18 { 1.1 * base } else { 1.6 * base }, fill: accent, weight: "semibold", figure.value))
    par(text(0.9 * base, figure.label))
    if figure.basis != "" { par(text(8pt, fill: muted, figure.basis)) }
  })),
))

#let show-paragraph(item) = if item.style == "warning" {
  block(width: 100%, fill: rgb("#FBECEA"), stroke: (left: 2pt + rgb("#B8404A")), inset: 7pt, spacing: 7pt, item.text)
} else if item.style == "small" {
  par(leading: 0.48em, text(8pt, fill: muted, item.text))
} else if item.style == "lead" {
  par(spacing: 0.8em, text(1.04 * base, item.text))
} else {
  block(sticky: item.style == "opening", par(item.text))
}

#block(below: 12pt, par(leading: 0.4em, text(2.1 * base, fill: accent, weight: "semibold", report.title)))
#if report.subtitle != "" { block(below: 12pt, text(1.05 * base, fill: muted, style: "italic", report.subtitle)) }
#block(width: 100%, stroke: (bottom: 1pt + accent), inset: (bottom: 8pt), below: space, text(
  0.92 * base,
  (report.author, report.date).filter(each => each != "").join("  ·  "),
))

#for item in report.parts {
  if item.part == "Heading" { heading(level: item.level, item.text) }
  if item.part == "Paragraph" { show-paragraph(item) }
  if item.part == "Bullets" { text(0.92 * base, list(spacing: 0.75em, tight: false, ..item.lines)) }
  if item.part == "KeyFigures" { show-key-figures(item) }
  if item.part == "Table" { show-table(item) }
  if item.part == "Figures" { show-figures(item) }
}
