title: Two days across the Nullarbor
audience: Strike team leaders
minutes: 30
state: WA
region: Goldfields Midlands
start: 2026-01-12 05:00
briefing: >-
  South Australia has asked for a Rural strike team, and you lead it. Take it interstate from Kalgoorlie to Ceduna,
  about 1,400 km, leaving by 07:00 and arriving by 20:00 tomorrow, Perth time. Use convoy channel 369, at normal road
  conditions. Norseman, Caiguna, Madura, Eucla and Nullarbor have fuel, and Madura has beds.
invented: The request, and all the people and vehicles.
vehicles:
  - {callsign: Kalgoorlie Command, type: AO/DO, home: Kalgoorlie, range_km: 700, drivers: Ada Sample; Ben Sample}
  - {callsign: Boulder 4.4, type: "4.4", home: Kalgoorlie, range_km: 500, drivers: Cal Madeup; Dot Madeup}
  - {callsign: Kambalda 3.4, type: "3.4", home: Kalgoorlie, range_km: 500, drivers: Eli Pretend; Fay Pretend}
  - {callsign: Coolgardie 2.4, type: "2.4", home: Kalgoorlie, range_km: 500, drivers: Gus Example; Hal Example}
  - {callsign: Menzies LT, type: Light Tanker, home: Kalgoorlie, range_km: 500, drivers: Ivy Standin; Jed Standin}
  - {callsign: Boulder LT, type: Light Tanker, home: Kalgoorlie, range_km: 500, drivers: Kim Invented; Lou Invented}
  - {callsign: Kambalda LT, type: Light Tanker, home: Kalgoorlie, range_km: 500, drivers: Max Notreal; Noa Notreal}
  - {callsign: Kalgoorlie BWT, type: 12.2 BWT, home: Kalgoorlie, range_km: 600, drivers: Oli Dummy; Pip Dummy}
events:
  - {at: 300, text: Kambalda 3.4 has blown a tyre east of Norseman.}
tasks:
  - kind: team
    composition: Rural
    expects: {region: interstate}
    text: Form the team, with the Rural composition.
    hints:
      - F7, then n. A team that leaves the state is named for the state.
      - On its card, v chooses the composition, and f fills it.
  - kind: briefing
    expects: {from: Kalgoorlie, destination: Ceduna, leave_by: '07:00', arrive_by: 2026-01-13 20:00, channel: 369}
    text: Write a complete and safe convoy briefing.
    hints:
      - Give each fuel stop its own leg. Make the overnight stop last until morning, as 13h does.
      - Type each leg's distance, as the estimates are rough. They are about 190, 375, 155, 180, 195 and 295 km.
      - In the legs, b puts in breaks. Ctrl+O lists every warning.
  - {kind: depart, by: 120, text: "Make the checks, and log your departure.", hints: ["k is the checklist, and g logs progress."]}
  - {kind: mishap, at: 300, by: 320, mishap: breakdown, expects: {vehicle: Kambalda}, text: Deal with the breakdown.}
