title: First tour
audience: Anyone new to DutyDesk
minutes: 5
region: Eastern Metro
start: 2024-12-25 16:05
briefing: >-
  You are Eastern Metro's duty officer, and tomorrow's readiness return is due at 17:00. The yellow line at the top
  of each screen says what to do next. Nothing that you do here touches live records.
real: 26 December 2024 was rated Extreme in Central district.
invented: The FBI, and all the people.
tasks:
  - kind: forecast
    figures: [{place: Central, fbi: 74}]
    text: Press F3, type 74, and press Enter. That is Central district's Fire Behaviour Index (FBI) for tomorrow.
    hints:
      - The cursor must be on Central, under Thu 26 Dec.
  - kind: level
    text: Press F4, then Enter, and judge the level. FBI 40 starts level 3, 70 level 4 and 100 level 5.
    hints:
      - Type the digit, then press Ctrl+S.
  - kind: decide
    text: >-
      Choose the teams (Enter), and only then record the decision (d, Ctrl+S). Here, level 4 takes one Core team Positioned
      (at its centre) and one Core team Formed (on call).
  - kind: staff
    text: Press F5 for Eastern Metro's roster, then f to fill it. If it has no teams, d and Ctrl+S record the decision first.
    hints:
      - If there are no teams to fill, press d, then Ctrl+S, to record the decision first.
      - If the roster's heading names another region, r changes it.
  - kind: confirm
    text: Press s for the return, then c. Type any name for the state controller, and press Ctrl+S.
  - kind: return
    text: On the return (s), press k. Tick each step with Enter; where it asks, type a name and press Ctrl+S.
