title: Short of Level 3 controllers
audience: Duty officers
minutes: 20
region: Southern Metro
start: 2024-12-25 16:05
briefing: It is Christmas, and only two Level 3 controllers can be found. You are Southern Metro's duty officer.
real: 26 December 2024 had a total fire ban across the state.
invented: The FBI, which is higher than that day's rating; the drop-outs; and all the people.
level_3_controllers: 2
events:
  - text: Tomorrow's fire danger forecast has arrived.
    forecast: [{place: Central, fbi: 104, total_fire_ban: yes}]
  - {at: 300, text: Your Incident Controller rings in sick., drop_out: incident-controller}
  - {at: 835, text: It is 06:00. The replacement controller's car will not start., drop_out: incident-controller}
tasks:
  - kind: level
    text: Judge the level for tomorrow.
    hints:
      - F4 lists the figures. Enter then asks for your level.
  - kind: decide
    text: Choose the teams, and record the Regional Controller's decision.
    hints:
      - On F4, Enter asks for your teams. Then d and Ctrl+S record the decision.
  - kind: staff
    by: 55
    text: Staff the teams.
    hints:
      - F5 is the roster, and f fills it.
      - If required roles stay empty, s and then t records that you told the state.
  - kind: return
    text: Enter the return by its deadline, and tell the regional teams.
    hints:
      - Press s, and then k.
  - kind: staff
    at: 300
    by: 330
    text: Fix the roster.
    hints:
      - F5 is the roster, and f fills it.
      - If required roles stay empty, s and then t records that you told the state.
  - kind: staff
    at: 835
    by: 865
    text: Fix the roster again, or do what the procedure asks if you cannot.
    hints:
      - F5 is the roster, and f fills it.
      - If required roles stay empty, s and then t records that you told the state.
