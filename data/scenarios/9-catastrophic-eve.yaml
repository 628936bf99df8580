title: A Catastrophic eve (full shift)
audience: Duty officers
minutes: 45
region: Hume
start: 2026-01-08 09:00
briefing: You have Hume's desk for the whole day before a dangerous Friday. Move the clock on when you are ready.
real: By 17:00 on 8 January 2026, Northern Country and North Central were rated Catastrophic for the next day.
invented: The morning's ratings, the power failure, the calls, the drop-out, and all the people.
events:
  - text: The morning's ratings for tomorrow have arrived, with no FBI figures.
    forecast: [{place: all, rating: extreme}]
  - {at: 120, text: "A call from a council: its relief centre will open at 07:00 tomorrow."}
  - at: 425
    text: The afternoon's ratings have arrived.
    forecast: [{place: "Northern Country, North Central, Wimmera, South West", rating: catastrophic}]
  - {at: 540, text: "Benalla ICC has lost power, and its generator has failed. Its teams go to Wangaratta."}
  - {at: 660, text: The Planning Officer of your first team has dropped out., drop_out: planning}
tasks:
  - kind: level
    text: Judge Hume's level for tomorrow.
    hints:
      - F4 lists the figures. Enter then asks for your level.
      - A rating alone can leave more than one level open.
  - kind: decide
    text: Choose the teams, and record the Regional Controller's decision.
    hints:
      - On F4, Enter asks for your teams. Then d and Ctrl+S record the decision.
  - kind: log
    at: 120
    by: 150
    words: relief
    text: Log the council's call about its relief centre.
    hints:
      - Ctrl+L adds an entry.
  - kind: level
    at: 425
    text: Judge the level again.
    hints:
      - One district is enough.
  - kind: decide
    at: 425
    text: Choose the teams, and record the Regional Controller's decision.
    hints:
      - On F4, Enter asks for your teams. Then d and Ctrl+S record the decision.
  - kind: staff
    at: 425
    text: Staff the teams.
    hints:
      - F5 is the roster, and f fills it.
      - If required roles stay empty, s and then t records that you told the state.
  - kind: confirm
    at: 425
    expects: {with: Morgan}
    text: Morgan Sample, the State Response Controller, agrees. Record that.
    hints:
      - On F4, press c.
  - kind: return
    at: 425
    text: Enter the return by its deadline, and tell the regional teams.
    hints:
      - Press s, and then k.
  - kind: centre
    at: 540
    by: 570
    icc: Benalla
    expects: {moved_to: Wangaratta}
    text: Deal with the loss of Benalla ICC.
    hints:
      - F9, then c.
  - kind: staff
    at: 660
    by: 690
    text: Fix the roster.
    hints:
      - F5 is the roster, and f fills it.
      - If required roles stay empty, s and then t records that you told the state.
