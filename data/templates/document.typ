// Lays out any DutyDesk document. Every value is a string from JSON, and is shown as it is.
// Colour is never the only sign of anything, so every page works in black and white.
#let doc = json(bytes(sys.inputs.document))
#let grey = luma(70)
#let rule = 0.4pt + luma(130)
#let level-colours = (white, white, white, rgb("#ffe066"), rgb("#ffa94d"), rgb("#ff8a8a"))
#let margin = (x: 13mm, top: 14mm, bottom: 18mm)

#set document(title: doc.name)
#set text(font: "Source Sans Pro", size: if doc.landscape { 9.5pt } else { 11pt }, lang: "en", hyphenate: false, ligatures: false)
#set par(leading: 0.5em, spacing: 0.7em)
#set block(spacing: 0.7em)
// A word too long for its column may break anywhere. A double-barrelled name breaks at its hyphen.
// A phone number is never broken across lines.
#show regex("\\b0\\d{1,3} \\d{3,4} \\d{3,4}\\b"): box
#show regex("[^\\s\u{200b}-]{22,}"): word => word.text.clusters().join("\u{200b}")

#set page(
  paper: doc.paper,
  flipped: doc.landscape,
  margin: margin,
  header: if doc.marks.len() > 0 { align(center, text(weight: "bold", size: 12pt, doc.marks.join("  |  "))) },
  footer-descent: 15%,
  footer: context {
    set text(size: 8pt, fill: grey)
    line(length: 100%, stroke: rule)
    grid(
      columns: (1fr, auto),
      gutter: 1em,
      [#doc.name \ #doc.issued #doc.source],
      [Page #counter(page).display() of #counter(page).final().first()],
    )
  },
)
#let room() = {
  let (width, height) = if doc.landscape { (page.height, page.width) } else { (page.width, page.height) }
  (width: width - 2 * margin.x, height: height - margin.top - margin.bottom)
}

#let answer(value) = if value == "" {
  box(width: 100%, stroke: (bottom: rule), outset: (bottom: 2pt), emph(text(fill: grey, weight: "regular", size: 9pt)[not given]))
} else { value }

#let fields(block, label-width: 9.5em) = grid(
  columns: (label-width, 1fr),
  column-gutter: 0.8em,
  row-gutter: 0.55em,
  ..block.pairs.map(((label, value)) => (strong(label), answer(value))).flatten(),
)

#let signature(it) = block(breakable: false, above: 0.6em, grid(
  columns: (auto, 1fr, auto, 42mm), column-gutter: 0.8em, rows: 9mm, align: bottom,
  ..it.pairs.map(((label, value)) => (
    strong(label), if value == "" { line(length: 100%, stroke: rule) } else { value }, strong[Signature], line(length: 100%, stroke: rule),
  )).flatten(),
))

#let headline(it, card) = block(width: 100%, stroke: if card { 1pt } else { 2pt }, breakable: it.pairs.any(pair => pair.at(1).len() > 1500), {
  let longest = calc.max(0, ..it.pairs.map(pair => pair.at(1).clusters().len()))
  let size = if card { 1.45em } else if longest > 60 { 1.5em } else if it.pairs.len() > 3 or longest > 22 { 1.7em } else { 2.1em }
  if it.is_stacked { size = if longest > 900 { 1em } else if longest > 400 or it.is_small { 1.15em } else if longest > 160 { 1.5em } else { 1.9em } }
  grid(
    columns: if it.is_stacked { 1fr } else { it.pairs.map(pair => calc.clamp(pair.at(1).clusters().len() + 3, 9, 30) * 1fr) },
    inset: if card { 0.35em } else { 0.6em },
    stroke: (x, y) => if x > 0 { (left: 0.6pt) } else if y > 0 { (top: 0.6pt) },
    fill: (x, _) => if x == 0 and it.level > 2 { level-colours.at(it.level) },
    ..it.pairs.map(((label, value)) => stack(spacing: 0.45em, text(label), text(size: size, weight: "bold", answer(value)))),
  )
  if it.details.len() > 0 {
    block(width: 100%, above: 0pt, inset: if card { 0.35em } else { 0.6em }, stroke: (top: 0.6pt), {
      set text(size: if card { 1em } else { 1.1em })
      if card { it.details.map(((label, value)) => box[#label #strong(value)]).join(h(1.2em, weak: true)) } else {
        grid(
          columns: (auto, 3fr, auto, 2fr),
          column-gutter: 0.7em,
          row-gutter: 0.55em,
          ..it.details.map(((label, value)) => (label, strong(answer(value)))).flatten(),
        )
      }
    })
  }
})

#let rows(block) = {
  // Short columns take what they need, and the rest share the page by how much they hold.
  // Each of those has a share to start with, so that a heading or a phone number is not squeezed.
  let longest = range(block.headings.len()).map(at => calc.max(
    ..(block.headings, ..block.rows).map(row => row.at(at).clusters().len()),
  ))
  let edge = calc.min(18, calc.max(..longest) - 1)
  // Many short columns would leave the rest no room, so the widest of them share too.
  while edge > 13 and longest.filter(size => size <= edge).sum(default: 0) > 52 { edge -= 1 }
  let whole = table(
    columns: longest.map(size => if size <= edge { auto } else { (calc.min(size, 70) + 14) * 1fr }),
    inset: (x: 0.4em, y: 0.33em),
    stroke: (x: none, y: rule),
    fill: (_, y) => if y == 0 { luma(232) },
    table.header(..block.headings.map(strong)),
    ..block.rows.map(row => {
      let tall = row.any(cell => cell.len() > 600)
      row.map(cell => table.cell(breakable: tall, cell))
    }).flatten(),
  )
  let short = block.rows.len() <= (if doc.landscape { 24 } else { 8 }) and longest.sum() < 400
  std.block(breakable: not short, whole)
}

// A form's table, ruled in full. Every column has room to write in.
#let blanks(it) = {
  let longest = range(it.headings.len()).map(at => calc.max(
    ..it.headings.at(at).split(" ").map(word => word.len() + 2), it.headings.at(at).len() * 0.7,
    ..it.rows.map(row => row.at(at).clusters().len()),
  ))
  set text(size: if it.headings.len() > 6 { 0.85em } else { 1em })
  table(
    columns: longest.map(size => (calc.min(size, 60) + 3) * 1fr),
    inset: 0.4em,
    stroke: rule,
    fill: (_, y) => if y == 0 { luma(232) },
    table.header(..it.headings.map(strong)),
    ..it.rows.flatten().map(cell => table.cell(breakable: cell.len() > 600, cell)),
    ..(box(height: 1.3em),) * (it.spare * it.headings.len()),
  )
}

#let marked(items) = grid(columns: (1.3em, 1fr), row-gutter: 0.55em, ..items.flatten())
#let tick(done) = box(width: 0.75em, height: 0.75em, stroke: 0.6pt, if done { place(curve(stroke: 1.1pt, curve.move((0.12em, 0.4em)), curve.line((0.32em, 0.62em)), curve.line((0.66em, 0.1em)))) })

#let post(pair, head: false) = block(
  width: 100%, inset: 0.4em, stroke: 0.6pt, fill: if head { luma(232) }, spacing: 0pt,
  align(center, text(size: 0.85em)[#strong(pair.at(0)) \ #if pair.at(1) == "" { emph[vacant] } else { pair.at(1) }]),
)
#let stem = block(spacing: 0pt, width: 100%, align(center, line(angle: 90deg, length: 0.6em, stroke: 0.6pt)))
#let posts(pairs) = pairs.enumerate().map(((at, pair)) => post(pair, head: at == 0)).join(stem)

#let chart(it) = {
  block(sticky: true, width: 100%, spacing: 0pt, breakable: false, align(center, block(width: 36%, posts(it.top))))
  for row in it.branches.chunks(6) {
    block(spacing: 0pt, breakable: row.any(branch => branch.len() > 12), {
      stem
      block(spacing: 0pt, width: 100%, align(center, line(length: 100% - 100% / row.len(), stroke: 0.6pt)))
      grid(columns: (1fr,) * row.len(), inset: (x: 0.2em), ..row.map(branch => stem + posts(branch)))
    })
  }
  v(0.5em)
}

#let tree(node, top: true) = layout(area => {
  let widest = 44mm
  block(spacing: 0pt, width: 100%, align(center, block(width: calc.min(widest, area.width - 2mm), post((node.title, node.name), head: top))))
  for row in node.staff.chunks(3) {
    // The stem runs on down the middle, and each member of staff hangs from a line to its right.
    let boxes = grid(columns: (calc.min(widest, area.width / 2 / row.len()),) * row.len(), inset: (x: 1mm), ..row.map(each => stem + post((each.title, each.name))))
    let reach = calc.min(widest, area.width / 2 / row.len()) * (row.len() - 0.5)
    let runs-on = node.reports.len() > 0 or row != node.staff.chunks(3).last()
    stem
    block(spacing: 0pt, width: 100%, grid(
      columns: (1fr, 1fr),
      [],
      grid.cell(stroke: if runs-on { (left: 0.6pt) }, inset: (bottom: 1mm), stack(line(length: reach, stroke: 0.6pt), boxes)),
    ))
  }
  if node.reports.len() > 0 {
    let unit = calc.min(widest + 2mm, area.width / node.width)
    let (first, last) = (node.reports.first().width * unit / 2, node.reports.last().width * unit / 2)
    stem
    block(spacing: 0pt, width: 100%, align(center, block(width: unit * node.width, align(left, stack(
      pad(left: first, line(length: unit * node.width - first - last, stroke: 0.6pt)),
      grid(columns: node.reports.map(each => each.width * unit), ..node.reports.map(each => stem + tree(each, top: false))),
    )))))
  }
})

#let picture(it) = for page in range(1, it.pages + 1) {
  block(breakable: false, width: 100%, context {
    let (width, height) = room()
    let tallest = height - if it.fills { 12mm } else { 28mm }
    let whole = image(it.file, page: page, width: width)
    let share = measure(whole).height / width
    align(center, if it.fills and share < 0.85 {
      text(size: 9pt, weight: "bold")[The picture is turned to fit. Its top is on the left of this page.]
      rotate(-90deg, reflow: true, image(it.file, page: page, width: calc.min(tallest - 9mm, width / share)))
    } else if share * width > tallest { image(it.file, page: page, height: tallest) } else { whole })
  })
}

#let sketch(it, width) = {
  let at(spot) = (spot.at(0) * width, spot.at(1) * width)
  set text(size: 8pt)
  box(width: width, height: it.height * width, {
    for (level, outline) in it.areas {
      place(polygon(fill: level-colours.at(level), stroke: 0.5pt, ..outline.map(at)))
    }
    if it.line.len() > 1 {
      place(curve(stroke: 1.4pt, curve.move(at(it.line.first())), ..it.line.slice(1).map(spot => curve.line(at(spot)))))
    }
    for (spot, label) in it.labels {
      let (x, y) = at(spot)
      if it.areas.len() > 0 { place(dx: x - 15mm, dy: y - 3pt, box(width: 30mm, align(center, strong(label)))) } else {
        place(dx: x - 2.2pt, dy: y - 2.2pt, circle(radius: 2.2pt, fill: white, stroke: 1pt))
        let name = highlight(fill: white, label)
        if spot.at(0) < 0.5 { place(dx: x + 5pt, dy: y - 3pt, box(width: width - x - 5pt, name)) }
        else { place(dy: y - 3pt, box(width: x - 5pt, align(right, name))) }
      }
    }
  })
  if it.caption != "" { block(above: 0.5em, text(fill: grey, it.caption)) }
}

#let show-block(it, card: false) = {
  if it.kind == "text" { par(it.text) }
  else if it.kind == "headline" { headline(it, card) }
  else if it.kind == "fields" { fields(it, label-width: if card { auto } else { 9.5em }) }
  else if it.kind == "table" { rows(it) }
  else if it.kind == "chart" { chart(it) }
  else if it.kind == "signature" { signature(it) }
  else if it.kind == "blanks" { blanks(it) }
  else if it.kind == "tree" { for part in it.parts { block(breakable: false, width: 100%, below: 1.4em, tree(part)) } }
  else if it.kind == "picture" { picture(it) }
  else if it.kind == "ticks" { marked(it.items.map(((done, item)) => (tick(done), item))) }
  else if it.items.len() == 0 { }
  else if it.alert {
    let items = marked(it.items.map(item => ([!], item)))
    block(width: 100%, stroke: (left: 4pt, rest: 1pt), inset: if card { 0.4em } else { 0.6em }, strong(items))
  }
  else { marked(it.items.map(item => ([•], item))) }
}

#let show-section(section) = {
  if section.heading != "" {
    block(
      sticky: true, width: 100%, above: 1em, below: 0.55em, inset: (bottom: 0.3em), stroke: (bottom: 0.9pt),
      text(size: 1.15em, weight: "bold", section.heading),
    )
  }
  let blocks = section.blocks.map(show-block)
  if section.sketch == none { blocks.join() } else {
    blocks.slice(0, -1).join()
    let width = if section.sketch.areas.len() > 0 { 72mm } else { 36mm }
    grid(columns: (1fr, width), column-gutter: 5mm, blocks.last(), sketch(section.sketch, width))
  }
}

#let show-part(part, breaks: true) = {
  block(below: 0.8em, grid(
    columns: (1fr, auto), column-gutter: 1.5em, align: (left + bottom, right + bottom),
    text(size: 1.5em, weight: "bold", part.subject), text(size: 1.15em, part.title),
  ))
  for section in part.sections {
    if section.new_page and breaks { pagebreak(weak: true) }
    let body = show-section(section)
    if section.together {
      context block(above: 1em, breakable: measure(body, width: room().width).height > room().height * 0.9, body)
    } else { body }
  }
}

// The largest type at which a part fits its pages. One page in ordinary type is better than two in large type.
#let fitted(part) = context {
  let (width, height) = room()
  let fits(size, pages) = measure(text(size: size, show-part(part, breaks: false)), width: width).height <= pages * height * (if pages > 1 { 0.95 } else { 0.995 })
  let size = none
  if part.pages > 0 { size = (13pt, 12pt, 11pt, 10.5pt, 10pt, 9.5pt, 9pt).find(size => fits(size, 1)) }
  if part.pages > 0 and size == none { size = (11pt, 10pt, 9.5pt, 9pt, 8.5pt).find(size => fits(size, part.pages)) }
  text(size: if size == none { 10.5pt } else { size }, show-part(part))
}

#let show-card(part, size) = text(size: size, {
  set block(spacing: 0.45em)
  set par(spacing: 0.45em)
  block([#text(size: 1.35em, weight: "bold", part.subject) #h(1fr) #box((..doc.marks, part.title).join(" | "))])
  for section in part.sections { section.blocks.map(it => show-block(it, card: true)).join() }
  // A card is cut from its sheet, and so from the footer that says which revision it is.
  text(size: 0.75em, doc.issued.split(" by ").first())
})

// Cards go as many to a sheet as will fit, with lines to cut along.
#let cards(parts) = context {
  let (width, height) = room()
  let inset = 2mm
  let layouts = ((2, 4), (2, 3), (2, 2), (1, 2), (1, 1)).map(shape => (11pt, 10pt, 9.5pt, 9pt).map(size => (..shape, size))).join()
  let fits((across, down, size)) = parts.all(part => (
    measure(show-card(part, size), width: width / across - 2 * inset).height <= height / down - 2 * inset - 1pt
  ))
  let layout = layouts.find(fits)
  if layout == none { parts.map(part => show-card(part, 10pt)).join(pagebreak()) } else {
    let (across, down, size) = layout
    grid(
      columns: (1fr,) * across,
      rows: height / down - 0.5pt,
      inset: inset,
      stroke: (thickness: 0.5pt, dash: "dashed"),
      ..parts.map(part => show-card(part, size)),
    )
  }
}

#doc.parts.filter(part => not part.card).map(fitted).join(pagebreak())
#let card-parts = doc.parts.filter(part => part.card)
#if card-parts.len() > 0 {
  pagebreak()
  cards(card-parts)
}
